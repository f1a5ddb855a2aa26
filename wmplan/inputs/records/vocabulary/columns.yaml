# names:  whole headers that are surely this column. The first that a file has is read, so add a
#         new name at the end, where it cannot take the place of one that a stored spec relies on.
# likely: whole headers that are a doubt, and are read if the table is useless without the column.
# hints:  words by which a header resembles the column. One of five letters or more may also be a
#         piece of a longer word.
# unlike: words that show a header to be about something else, unless they stand in brackets after a
#         known name.
# weakly unlike: the same for a column of dates or names. A status or a note is judged by its cells.

every column:
  unlike:
    money: cost, costs, price, bond, fund, obligation, provision, budget, fee, invoice, payment,
      eur, usd, gbp, dkk, sek, kosten, preis, coût, coste, custo, pris
    papers: warranty, guarantee, contract, insurance, lease, permit, ppa, tariff, subsidy,
      agreement, gewährleistung, garantie, garantía, garanti, vertrag, vergütung, contrat, contrato,
      kontrakt
  weakly unlike:
    future: next, nächste, nächster, næste, prochain, próximo, próxima, volgende, nästa
    upkeep: updated, modified, exported, changed on, inspection, oil, maintenance date, statutory,
      last, letzte, letzter, seneste, dernier, dernière, último, última, laatste, senaste
    people: technician, manager, owner, operator, vendor, supplier, provider, manufacturer, by

id:
  names:
    en: turbine, turbine id, wind turbine name, turbine name, turbine identifier, turbine no,
      turbine number, wind turbine, wtg, wtg id, gsrn, asset, asset id, name, title, unit,
      wtg no, wtg name, wtg number, turbine code, asset name, asset number, unit id
    de: &turbine_de wea, wea nr, wea id, wea nummer, anlage, anlagennummer, anlagen id,
      windenergieanlage
    da: &turbine_da mølle, vindmølle, møllenummer, mølle id, mølle nr
    fr: &turbine_fr éolienne, nom éolienne, numéro éolienne, aérogénérateur
    es: &turbine_es aerogenerador, turbina, id aerogenerador
    pt: &turbine_pt aerogerador
    nl: &turbine_nl turbinenummer, molen, windmolen
    sv: &turbine_sv vindkraftverk, verk, verk id, turbin
    maximo: assetnum
    sap: &turbine_sap functional location, functional loc, technischer platz, tplnr, equipment,
      equipment id, equnr
    registers: mastr-nr. der einheit, einheit mastr nummer, case id
  hints: &turbine_hints turbin, wtg, wec, wea, asset, equipment, machine, unit, anlage, mølle,
    éolienne, aerogen, aeroger
  unlike: &not_a_turbine type, typ, tipo, model, make, capacity, power, status, count, turbines,
    height, description, class

turbine:
  names:
    en: turbine id, wind turbine name, turbine name, turbine identifier, turbine no,
      turbine number, wind turbine, wtg, wtg id, gsrn, asset, asset id, wtg no, wtg name,
      wtg number, turbine code
    de: *turbine_de
    da: *turbine_da
    fr: *turbine_fr
    es: *turbine_es
    pt: *turbine_pt
    nl: *turbine_nl
    sv: *turbine_sv
    vague: unit, id, name, asset name, asset number, unit id, machine, machine id
    maximo: assetnum
    sap: *turbine_sap
  hints: *turbine_hints
  unlike: *not_a_turbine

# In bookings, such a name may be the crane's, since a row need not have a turbine.
equipment:
  names: equipment, equipment id, equnr, machine, machine id, anlage, asset name, unit id

farm:
  names:
    en: wind farm, farm name, wind park, park, site, wind farm name, site name, park name
    de: windparkname, name des windparks
    da: vindmøllepark, vindpark
    fr: parc, parc éolien
    es: parque, parque eólico
    sv: vindkraftpark, vindkraftspark
  hints: farm, windfarm, park, windpark, parc, parque, site, siteid, project, projekt, projet,
    proyecto, projeto, plant, standort
  unlike: capacity, type, turbines, status

component:
  names:
    en: part, component name, subassembly, assembly, main component, major component
    de: komponente, bauteil, baugruppe, großkomponente
    da: komponent, hovedkomponent
    fr: composant, organe
    es: componente
    nl: onderdeel
    sv: huvudkomponent
  hints: component, komponent, composant, comp, part, parts, subpart, item, subassembly, subsystem,
    system, bauteil, onderdeel
  unlike: number, no, nr, id, code, serial, status, age, cause, condition, source, origin

# Which one of a set a row is about.
piece:
  hints: blade position, blattposition

components:
  names: component, parts, part, component name, subassembly, assembly, komponente, komponenten,
    bauteil, komponent, komponenter, composant, composants, componente, componentes, onderdeel
  hints: component, komponent, composant, part, parts, scope

commissioned:
  names:
    en: commissioning date, commissioned on, commissioning, commission date,
      commercial operations date, commercial operation date, cod, in service,
      date of original connection to grid, grid connection date, installed, installation date,
      date of commissioning, date commissioned, commissioned date, in service date,
      commissioning year, year commissioned, year of commissioning, year online, online year
    de: inbetriebnahme, inbetriebnahmedatum, datum der inbetriebnahme, inbetriebnahmejahr,
      inbetriebnahmedatum der einheit, ibn
    da: idriftsat, idriftsættelse, idriftsættelsesdato, dato for oprindelig nettilslutning
    fr: mise en service, date de mise en service
    es: puesta en marcha, fecha de puesta en marcha, puesta en servicio,
      fecha de puesta en servicio
    pt: entrada em operação, data de entrada em operação, entrada em serviço, comissionamento,
      data de comissionamento
    nl: ingebruikname, datum ingebruikname, inbedrijfstelling, datum inbedrijfstelling
    sv: drifttagning, drifttagningsdatum, idrifttagning, driftsatt
    maximo: installdate
    sap: start-up date, inbdt
    registers: p year, uppfört
  likely: start date, date, start, datum
  hints: commission, inbetrieb, online, cod, commercial operation, in operation, start of operation,
    operational since, operating since, energised, energized, idrift, mise en service, puesta en,
    nettilslutning, netzanschluss, grid connection, raccordement
  unlike: decommission, decommissioned, decommissioning, capacity, power

decommissioned:
  names:
    en: decommissioning date, date of decommissioning, decommissioned on, retired, decommissioning,
      decommission date, decommissioned date, date decommissioned, retirement date, dismantled,
      dismantled on, dismantling date, date of dismantling
    de: stilllegung, stilllegungsdatum, stillgelegt am, datum der endgültigen stilllegung,
      außerbetriebnahme
    da: afmeldt, dato for afmeldning, nedtaget
    fr: démantèlement, date de démantèlement, mise hors service, date de mise hors service
    es: fecha de baja, desmantelamiento, fecha de desmantelamiento
    pt: desativação, data de desativação, descomissionamento
    nl: buitengebruikstelling, datum ontmanteling, ontmanteld
    sv: nedmonterad, nedmonteringsdatum, avvecklad
  hints: decommission, dismantl, retire, removal, removed, scrapped, end, eol, stilllegung,
    stillegung, abgebaut, demolish, nedtag, nedmont, ontmantel,
    rückbau, afmeld, démantèl, desmantel, last day, last production, last operation,
    last operated, letzter betriebstag, letzte einspeisung, dernier jour, último día, laatste dag

type:
  names: turbine type, wtg type, typ, anlagentyp, wea typ, mølletype, tipo, turbinetype

model:
  names: turbine model, model name, type designation, wtg model, modell, typenbezeichnung,
    typebetegnelse, modèle, modelo, t model

life:
  hints: life, lifetime, lifespan, lebensdauer, nutzungsdauer, levetid, durée de vie, vida útil,
    levensduur, livslängd

failed:
  hints: failed, broken, defect

rated power:
  names:
    en: capacity, nominal power, power, rating, rated capacity, kw, mw, turbine capacity,
      turbine rating, unit capacity, nominal capacity, nameplate capacity, installed capacity,
      installed power
    de: nennleistung, leistung, bruttoleistung, nettonennleistung
    da: kapacitet, effekt
    fr: puissance, puissance nominale, puissance unitaire
    es: potencia, potencia nominal, potencia unitaria
    nl: vermogen, nominaal vermogen
    sv: märkeffekt, maxeffekt
    registers: bruttoleistung der einheit, t cap
  hints: power, capacity, kw, mw, rating, leistung, puissance, potencia, vermogen, effekt
  unlike: factor, curve, farm, park, site, project, total, grid, hours

turbine count:
  hints: turbines, wtgs, machines, units, count, quantity, qty, tnum, anzahl, antal, aantal, éoliennes,
    aerogeneradores, aerogeradores, turbinas
  unlike: blades

turbine status:
  names: turbine status, operational status, operating status, development status, asset status,
    betriebsstatus, driftsstatus, statut, estado, situação
  hints: status, statut

order status:
  names: &status_names
    en: order status, work order status, system status, wo status, maintenance status, job status,
      work status, booking status, finding status
    de: auftragsstatus, systemstatus
    da: ordrestatus
    fr: statut, état
    es: estado
    pt: situação
    sv: orderstatus
  hints: &status_hints status, statut, progress, outcome
  unlike: recommendation, empfehlung

booking status:
  names: *status_names
  likely: contract status, vertragsstatus
  hints: *status_hints

kind:
  names:
    en: type, work type, maintenance type, order type, reason, job type, work order type, wo type,
      type of work, event type, planned/unplanned
    de: art, typ, auftragsart, instandhaltungsart
    da: ordretype, arbejdstype
    fr: type de maintenance, type d'intervention
    es: tipo, tipo de mantenimiento, tipo de orden
    pt: tipo de manutenção
    nl: soort, soort werk, onderhoudstype
    sv: arbetstyp, ordertyp
    sap: auart

description:
  names:
    en: remarks, remark, action, comment, comments, notes, note, short text, work done, text,
      work description, short description, job description, work performed, action taken
    de: beschreibung, kurztext, bemerkung, bemerkungen, kommentar, maßnahme, tätigkeit
    da: beskrivelse, bemærkning, bemærkninger
    fr: commentaire, commentaires, libellé, remarques
    es: descripción, observaciones, comentarios
    pt: descrição, observações
    nl: omschrijving, beschrijving, opmerking, opmerkingen
    sv: beskrivning, åtgärd, anmärkning
    sap: ktext
  hints: descri, remark, comment, note, notes, text, summary, details, action, activity, task,
    resolution, beschreib, bemerk, kommentar, beskriv, bemærk, anmärk, observa, comentari, remarque,
    opmerking, omschrijv
  unlike: asset, equipment, location, code, root cause, failure cause, schadensursache, detected by,
    next inspection, next service

order:
  names: work order, order number, order no, wo, wo number, wonum, job, work order number,
    work order no, auftrag, auftragsnummer, aufnr, ordrenummer, arbejdsordre, ordre de travail,
    orden de trabajo, ordem de serviço, werkorder, arbetsorder

log date:
  names:
    en: datetime, date time, timestamp, time stamp, date and time, datum, day, replaced,
      replaced on, replacement date, actual finish, completed, completion date, finish date,
      date completed, completed on, completed date, date replaced, actual finish date, actual end,
      actual end date, exchange date
    de: abschlussdatum, erledigt am, tauschdatum, austauschdatum, istende
    da: dato, afsluttet dato, udført dato
    fr: date de réalisation, date de remplacement, date d'intervention
    es: fecha, fecha de finalización, fecha de ejecución, fecha de sustitución
    pt: data, data de conclusão, data de execução
    nl: datum gereed, uitvoerdatum
    sv: slutdatum, utförd datum
    maximo: actfinish
  likely: end date, enddatum, slutdato, date de fin, fecha fin, fecha de fin, data de fim,
    einddatum
  hints: &date_hints date, datum, dato, fecha, data, time, when, created, finish, complet, closed

# The log's date is certain beside any other, unless that one says when the work ended.
completion date:
  hints: complet, finish, closed, done, end, ended, executed, replaced, abschluss, erledigt, istende,
    afsluttet, udført, réalisation, fin, finalización, conclusão, gereed, slutdatum
  unlike: planned, target, targcompdate, scheduled, schedfinish, basic, due, estimated, geplant

# With any cell but a no, such a column takes a row back.
undoing:
  hints: cancel, cancelled, canceled, deletion, deleted, reject, void, voided, storn, löschung,
    lösch, annul, anulad, rescheduled, postponed, deferred, verschoben
  unlike: until, deadline, period, notice, policy, terms, production, energy, mwh, kwh

quantity:
  hints: quantity, qty, menge, antal, quantité, cantidad, quantidade, aantal
  unlike: returned, remaining, open, hours, days, stunden, tage, timer, dage, timmar, dagar, uren

drive train:
  hints: manufactur, manu, make, maker, brand, oem, hersteller, marke, fabrikat, fabrikant, fabricant,
    marque, marca, producent, tillverkare, drive, drivetrain, antrieb, concept, technology, type

asset kind:
  hints: type, typ, tipo, kind, class, category, kategori, catégorie, categoría, klasse, soort

finding date:
  names: inspection date, inspected, found, datetime, date time, timestamp, time stamp,
    date and time, datum, day, inspected on, date of inspection, inspektionsdatum, dato,
    date d'inspection, fecha, fecha de inspección, data, inspectiedatum, befunddatum
  hints: *date_hints

# Of a finding that was dealt with, or of a booking that was moved.
outcome date:
  hints: rectified, fixed, repaired, resolved, moved, new, revised, follow-up completed, behoben, neuer
  unlike: due, target, follow, backup, valid, inspect, reinspect, review, fällig

booking date:
  names: booked for, planned date, start date, datetime, date time, timestamp, time stamp,
    date and time, datum, day, scheduled date, planned start, scheduled start, termin, dato,
    date prévue, fecha, fecha prevista, data, data prevista, schedstart
  hints: *date_hints

fails in:
  names: remaining life, time to failure, rul, remaining useful life, restlebensdauer, restlevetid,
    durée de vie restante, vida restante, restlevensduur

# Of the turbine or the unit, at each of its events.
total age:
  hints: cumulative, cum, accumulated, odometer, hour meter, counter
