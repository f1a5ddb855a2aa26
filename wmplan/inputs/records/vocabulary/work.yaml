# SAP's order types, such as PM01, mean what each company has set up, and so are left out.
kind:
  failure:  # the part failed, and was replaced
    en: failure, failed, fail, breakdown, fault, damage, damaged, major failure, component failure,
      corrective replacement, unplanned replacement, unscheduled replacement, replaced after failure
    de: ausfall, schaden, defekt
    da: havari, nedbrud, svigt
    fr: panne, défaillance, avarie
    es: avería, fallo, falla
    pt: avaria, falha
    nl: uitval, schade
    sv: haveri, skada
  preventive:  # the part was replaced in time
    en: preventive, preventative, planned, scheduled, proactive, opportunistic, predictive,
      condition-based, upgrade, retrofit, preventive replacement, planned replacement,
      scheduled replacement, proactive replacement, replaced before failure
    de: präventiv, vorbeugend, geplant
    da: forebyggende, planlagt
    fr: préventif, préventive, planifié
    es: preventivo, preventiva, programado, planificado
    pt: planeado, planejado
    nl: preventief, gepland
    sv: förebyggande, planerad, planerat
  replacement:  # for either reason
    en: replacement, replaced, replace, exchange, exchanged, swap, swapped, renewal, renewed,
      change-out, major replacement, major component replacement, major component exchange, mce
    de: tausch, austausch, getauscht, ersetzt, großkomponententausch
    da: udskiftning, udskiftet
    fr: remplacement, remplacé
    es: sustitución, reemplazo, sustituido
    pt: substituição, troca
    nl: vervanging, vervangen
    sv: byte, utbyte, utbytt
  corrective:  # unplanned work, which is a replacement unless its description leaves that open
    en: corrective, unplanned, unscheduled, non-scheduled, not scheduled, non-planned, not planned,
      emergency, reactive, corrective maintenance, unplanned maintenance, unscheduled maintenance,
      non-scheduled maintenance, breakdown maintenance
    de: korrektiv, ungeplant, außerplanmäßig, nicht geplant, instandsetzung, störung
    da: afhjælpende, korrigerende, uplanlagt, ikke planlagt
    fr: correctif, curatif, non planifié, maintenance corrective
    es: correctivo, correctiva, no programado, no planificado, mantenimiento correctivo
    pt: corretivo, corretiva, não planeado, não planejado, manutenção corretiva
    nl: correctief, ongepland, niet gepland
    sv: avhjälpande, oplanerad, oplanerat
    maximo: cm, em
  routine:  # planned work, which is a replacement only if its description says so
    en: maintenance, preventive maintenance, preventative maintenance, planned maintenance,
      scheduled maintenance, routine maintenance, routine
    de: wartung, instandhaltung
    da: vedligehold, vedligeholdelse, forebyggende vedligehold
    fr: entretien, maintenance préventive
    es: mantenimiento, mantenimiento preventivo
    pt: manutenção, manutenção preventiva
    nl: onderhoud, preventief onderhoud
    sv: underhåll, förebyggande underhåll
    maximo: pm
  other:  # work that renews no part
    en: inspection, inspected, visual inspection, annual inspection, check, test, endoscopy,
      borescope, borescope inspection, oil sample, oil sampling, oil analysis, oil change,
      filter change, oil filter change, lubrication, greasing, cleaning, adjustment, alignment,
      calibration, repair, repaired, minor repair, up-tower repair, service, annual service,
      scheduled service, servicing, reset, troubleshooting
    de: inspektion, prüfung, endoskopie, ölwechsel, ölprobe, filterwechsel, reparatur, reinigung
    da: eftersyn, olieskift, reparation
    fr: contrôle, vidange, graissage, nettoyage
    es: inspección, revisión, cambio de aceite, reparación, limpieza, engrase
    pt: inspeção, troca de óleo, reparação, reparo, limpeza
    nl: inspectie, keuring, olie verversen, reparatie
    sv: besiktning, oljebyte, rengöring
    maximo: insp, cal

# The words of a description. It confirms a replacement only in words that are listed here, so a
# small part that is missing below still gives a doubt.
description:
  replaced:
    en: replaced, exchanged, swapped, swapped out, renewed, changed, changed out, installed, fitted
    de: getauscht, ausgetauscht, gewechselt, ersetzt, erneuert, eingebaut, montiert
    da: udskiftet, skiftet
    fr: remplacé, remplacée, remplacées, changée
    es: sustituido, sustituida, sustituidas, reemplazado, reemplazada, cambiado, cambiada
    pt: trocado, trocada
    nl: vervangen, gewisseld
    sv: utbytt, bytt, utbytta
  replace:  # as in an order's title
    en: replace, replacement, replacing, exchange, swap, swap out, renew, renewal, change, changeout,
      change out, new, mce
    de: tausch, austausch, wechsel, tauschen, austauschen, ersetzen, neues, neuer, neue
    da: udskiftning, udskift, skift, ny
    fr: remplacement, remplacer, changement, échange
    es: sustitución, sustituir, reemplazo, cambio
    pt: substituição, substituir, substituído, substituída, troca
    nl: vervanging, wissel, nieuwe
    sv: byte, utbyte, byta
  against:
    en: not, never, no replacement, no exchange, without replacement, to be, will, should, would,
      could, may be, might, if, must, need, needs, needed, required, requires, recommended,
      recommend, advised, advise, proposed, suggested, consider, ordered, on order, quote,
      quotation, offer, estimate, postponed, deferred, cancelled, canceled, aborted,
      rejected, pending, awaiting, waiting, on hold, outstanding, duplicate, planned for,
      scheduled for, preparation, prepare, survey, false alarm, no fault, no failure, wrong, partial, partly,
      partially, incomplete, in progress, tbc, tbd, instead, next year, next month, only
    de: nicht, kein, keine, empfohlen, bestellt, angebot, verschoben, storniert, erforderlich,
      notwendig, vorbereitung, nur
    da: ikke, anbefales, bestilt, udskudt, aflyst, tilbud
    fr: pas, non, à prévoir, recommandé, commandé, devis, reporté, annulé
    es: no se, no realizado, pendiente, recomendado, pedido, presupuesto, aplazado, cancelado
    pt: não, pendente, encomendado, orçamento, adiado
    nl: niet, geen, aanbevolen, besteld, offerte, uitgesteld, geannuleerd
    sv: inte, ej, rekommenderas, beställd, offert, uppskjuten, inställd
  denial: no, nein, nej, nee  # against, where it is a clause by itself
  small part:
    en: oil, grease, coolant, filter, filters, breather, cooler, oil cooler, cooling, heater, pump, fan, fans,
      hose, hoses, pipe, valve, seal, seals, gasket, sensor, sensors, encoder, switch, relay, fuse,
      fuses, cable, cables, brush, brushes, slip ring, slip rings, slipring, bolt, bolts, coupling,
      brake, pads, bearing, bearings, hss, ims, shaft, pinion, mount, mounts, bushing, bushings,
      cover, motor, desiccant, torque arm, blade, tip, receptor, leading edge, one, two, 1 of, 2 of
    de: öl, fett, lager, pumpe, lüfter, kühler, schlauch, dichtung, schleifring, kohlebürsten,
      bürsten, kupplung, getriebeöl, ölfilter, ölpumpe, drehmomentstütze
    da: olie, leje, lejer, slange, pakning, slæbering, gearolie
    fr: huile, graisse, filtre, roulement, roulements, pompe, capteur, joint, balais
    es: aceite, grasa, filtro, rodamiento, rodamientos, bomba, junta, escobillas
    pt: óleo, rolamento, rolamentos, escovas
    nl: pomp, afdichting, koolborstels
    sv: olja, olje, tätning, givare, släpring
  small work:
    en: inspection, inspect, inspected, check, checked, test, tested, endoscopy, endoscope, borescope,
      sample, sampling, analysis, repair, repaired, overhaul, service,
      serviced, servicing, reset, restart, restarted, clean, cleaned, cleaning, flush, flushed,
      lubrication, lubricated, greasing, greased, adjust, adjusted, adjustment, align, aligned,
      alignment, tighten, tightened, retorque, top up, topped up, refill, up tower, uptower,
      troubleshooting, investigation, investigate, monitor, monitoring, software, maintenance,
      oil change, filter change
    de: inspektion, prüfung, geprüft, endoskopie, reparatur, repariert, wartung, reinigung, ölprobe,
      ölwechsel, filterwechsel
    da: eftersyn, reparation, repareret, olieskift
    fr: contrôle, réparé, vidange, graissage, nettoyage
    es: inspección, revisión, reparación, reparado, limpieza, engrase
    pt: inspeção, reparação, reparo, limpeza
    nl: inspectie, reparatie, gerepareerd
    sv: besiktning, reparerad
  condition: refurbished, overhauled, reconditioned, rebuilt, überholt  # of a spare, beside a verb
  failure:
    en: failure, failed, breakdown, seized, destroyed, burnt out, burned out, total loss
    de: ausfall, ausgefallen, totalschaden, schaden
    da: havari, havareret, nedbrud
    fr: panne, défaillance, avarie
    es: avería, averiado, averiada, fallo, falla
    pt: avaria, falha
    nl: uitval, uitgevallen
    sv: haveri, havererad
  damage:
    en: damage, damaged, broken, breakage, fault, faulty, defect, defective, crack, cracks, cracked,
      fracture, worn, wear, spalling, pitting, noise, noisy, vibration, leak, leaking, leakage,
      overheating, temperature, error, high, severe, lightning, strike, fire, short circuit,
      earth fault
    de: defekt, beschädigt, riss, verschleiß, zahnbruch
    fr: endommagé, défectueux, cassé
    es: dañado, dañada, rotura
    nl: schade, beschadigd
    sv: skada, skadad, trasig
  occasion: alarm, warning, visit  # it may have led to a replacement, and does not say so
  found: found  # damage, or else a spare
  inner part:  # its damage is the component's, and its replacement is not
    en: tooth, teeth, planet, planetary, stage, ring gear, winding, windings, insulation, stator
  cause:  # what follows says why or how, and not what
    en: after, due to, because, following, owing to, with, by, using, incl, including, under, during,
      serial, sn, s n
    de: nach, wegen, aufgrund, durch, mit, inkl
    da: efter, pga, på grund af, med
    fr: suite à, après, avec, par
    es: por, tras, debido a, con
    pt: após, devido a, com
    nl: na, wegens, vanwege, door, met
    sv: på grund av
  and: and, und, og, et, y, och
  planned: planned, scheduled, preventive, preventative, proactive, geplant, geplanter, planlagt,
    préventif, preventivo, preventiva, gepland, planerat
  aside:  # harmless beside the component's name
    en: turbine, wtg, drivetrain, drive train, nacelle, crane, jack up, vessel, warranty, insurance,
      claim, see, report, ref, wo, po, order, invoice, oem, campaign
    de: wea, kran, gewährleistung
    makers: vestas, siemens, gamesa, sgre, ge, nordex, acciona, senvion, repower, enercon, suzlon,
      goldwind, winergy, flender, zf, hansen, moventas, eickhoff, rexroth, abb, elin, ingeteam, skf
  filler:
    en: the, a, an, of, on, in, at, was, were, is, has been, have been, complete, completed,
      completely, full, entire, whole, main, major, component, unit, assembly, set, all, old, spare,
      done, ok, successfully, carried out, corrective, unplanned, unscheduled, non-scheduled,
      non-planned, emergency, without problems, without issues, no issues
    de: der, die, das, des, wurde, komplett, kompletter, erledigt, ohne probleme
    da: af, hele
    fr: de, du, la, le, les, l, d, complet, complète, éolienne
    es: el, del, las, los, completo, completa
    pt: da, do, das, o
    nl: van, het, volledig
    sv: av

# These count anywhere in a text.
course:
  repaired instead: repaired, up tower, uptower, repariert, repareret, réparé, reparó, reparado,
    reparada, gerepareerd, reparerad
  repaired spare: repaired unit, repaired spare
  later:  # where no status says that the order is done
    en: delayed, held, until, next, later, upcoming, by january, by february, by march, by april, by may,
      by june, by july, by august, by september, by october, by november, by december
    de: verzögert, später, nächste, nächsten, nächster, nächstes
    da: forsinket, senere, næste
    fr: retardé, prochain, prochaine
    es: retrasado, próximo, próxima
    nl: vertraagd, volgende
    sv: försenad, senare, nästa
