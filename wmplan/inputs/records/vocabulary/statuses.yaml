# A word that can go either way is left out, so that it is a doubt. An order that is "approved" or
# "confirmed" may be waiting or finished, and the Danish "klar" is ready where the Swedish is done.

order:
  cancelled: &cancelled
    en: cancelled, canceled, cancel, void, voided, rejected, aborted, withdrawn, deleted, duplicate,
      not required, no fault found, nff
    de: storniert, abgebrochen, abgelehnt, gelöscht
    da: annulleret, aflyst, afvist
    fr: annulé, annulée, rejeté, abandonné
    es: cancelado, cancelada, anulado, anulada, rechazado
    nl: geannuleerd, vervallen, afgewezen
    sv: avbruten, makulerad, inställd, annullerad
  open:
    en: not completed, not complete, incomplete, not done, not finished, not started, not executed,
      not performed, unfinished, in progress, in execution, ongoing, started, pending, waiting,
      on hold, deferred, postponed, awaiting parts, waiting for parts, waiting on material,
      awaiting approval, waiting on approval, waiting for approval, partially completed, forecast
    de: in arbeit, in bearbeitung, nicht erledigt, verschoben, zurückgestellt
    da: i gang, afventer, udskudt, ikke udført
    fr: en cours, en attente, reporté, non réalisé
    es: en curso, en proceso, pendiente, aplazado
    pt: em curso, em andamento, pendente, adiado
    nl: in uitvoering, in behandeling, uitgesteld
    sv: pågår, pågående, väntar, uppskjuten
  done: &done
    en: done, closed, complete, completed, finished, executed, performed, technically completed,
      technically complete, work complete, work completed, closed complete, closed completed,
      replaced, renewed, exchanged, carried out
    de: erledigt, abgeschlossen, technisch abgeschlossen, geschlossen, durchgeführt, fertig
    da: afsluttet, udført, færdig, lukket
    fr: terminé, terminée, clôturé, clôturée, clos, réalisé, réalisée, effectué, fermé
    es: cerrado, cerrada, completado, completada, finalizado, finalizada, terminado, terminada,
      realizado, realizada, ejecutado
    pt: concluído, concluída, fechado, fechada, encerrado, encerrada, executado
    nl: gereed, afgerond, voltooid, uitgevoerd, gesloten, afgesloten
    sv: avslutad, utförd, stängd, slutförd, färdig
  ordered:
    en: ordered, open, new, created, draft, planned, scheduled, requested, booked, assigned, released
    de: offen, neu, geplant, beauftragt, angelegt, freigegeben
    da: åben, planlagt, oprettet, bestilt
    fr: ouvert, ouverte, planifié, planifiée, créé
    es: abierto, abierta, planificado, planificada, programado, programada
    pt: aberto, aberta, planeado, planejado
    nl: gepland, nieuw, aangemaakt
    sv: öppen, planerad, beställd

# SAP lists all of an order's codes in one cell. The first meaning here that one of them has counts,
# since a finished order keeps its earlier codes.
order codes:
  cancelled: &cancelled_codes
    sap: dlfl, dlt, ncmp, canc, lövm, lökz
    maximo: can
  done: &done_codes
    sap: teco, clsd, cnf, tabg, abgs, rück
    maximo: comp, close
  ordered:
    sap: crtd, rel, prel, pcnf, erof, frei, trüc
    maximo: wappr, appr, inprg, wmatl, wsch, wpcond
  aside: &aside
    sap: prt, pprt, prc, nmat, setc, manc, macm, mspt, gmps, cser, estc, jbfi, ntup, acas, vokl,
      abrv, mabs, wabe, druc, kkmp, nmvp

booking:
  cancelled: *cancelled
  ordered:
    en: ordered, booked, confirmed, approved, released, scheduled, planned, firm, contracted, open,
      in progress, signed
    de: beauftragt, bestellt, bestätigt, gebucht, freigegeben, geplant
    da: bestilt, bekræftet, booket, planlagt
    fr: commandé, confirmé, réservé, planifié
    es: confirmado, confirmada, reservado, contratado, programado
    nl: besteld, bevestigd, geboekt, gepland
    sv: beställd, bekräftad, bokad, planerad
  done: *done
  draft:
    en: draft, tentative, provisional, proposed, requested, quoted, option, pending, postponed,
      deferred, on hold, not confirmed, unconfirmed, not ordered, not booked, awaiting approval,
      tbc, quote, quotation
    de: entwurf, angefragt, vorläufig, verschoben, zurückgestellt
    da: kladde, foreløbig, udskudt
    fr: brouillon, provisoire, reporté, en attente
    es: borrador, aplazado, pendiente
    pt: rascunho, adiado, pendente
    nl: concept, voorlopig, uitgesteld
    sv: utkast, preliminär, uppskjuten

booking codes:
  cancelled: *cancelled_codes
  done: *done_codes
  ordered: rel, prel, pcnf, frei, appr, inprg, wmatl, wsch, wpcond
  draft: crtd, erof, wappr
  aside: *aside

finding:
  cancelled: *cancelled
  closed:
    en: closed, resolved, cleared, false alarm, false positive, closed false alarm, dismissed
    de: geschlossen, behoben, fehlalarm
    da: lukket, løst, falsk alarm
    fr: clôturé, fermé, résolu, fausse alarme
    es: cerrado, cerrada, resuelto, falsa alarma
    pt: fechado, resolvido, falso alarme
    nl: gesloten, opgelost, vals alarm
    sv: stängd, åtgärdad, falsklarm
  open:
    en: open, new, active, confirmed, monitoring, monitor, watch, pending, in progress, ordered,
      planned, scheduled, acknowledged
    de: offen, neu, aktiv, bestätigt, beobachten
    da: åben, overvåges
    fr: ouvert, ouverte, en cours, à surveiller
    es: abierto, abierta, activo, pendiente
    pt: aberto, aberta, ativo
    nl: actief, nieuw
    sv: öppen, bevakas
  done: done, complete, completed, finished, erledigt, abgeschlossen  # the inspection, or the repair?

turbine:
  planned:
    en: planned, approved, consented, proposed, permitted, not commissioned, not yet commissioned,
      construction, under construction, in construction, awaiting construction, pre-construction
    de: geplant, in planung, genehmigt, im bau, in bau
    da: planlagt, under opførelse
    fr: en projet, en construction, autorisé
    es: en construcción, planificado, proyectado
    pt: em construção, planeado, planejado
    nl: gepland, in aanbouw, vergund
    sv: planerad, beviljat, under byggnation
    maximo: not ready
  decommissioned:
    en: decommissioned, dismantled, retired, removed, demolished, scrapped
    de: stillgelegt, endgültig stillgelegt, abgebaut, rückgebaut
    da: afmeldt, nedtaget, nedlagt
    fr: démantelé, démantelée
    es: desmantelado, desmantelada, dado de baja
    pt: desativado, desativada, descomissionado
    nl: ontmanteld, gesaneerd, verwijderd
    sv: nedmonterad, nedmonterat, avvecklad
  operating:
    en: operating, operational, operation, in operation, in service, in use, active, running, online,
      commissioned, producing, production, in production, existing, in fleet, still standing
    de: in betrieb, aktiv
    da: i drift, idriftsat
    fr: en service, en exploitation, en fonctionnement
    es: en operación, en servicio, operativo, en funcionamiento, activo
    pt: em operação, operação, em serviço, operacional, ativo
    nl: in bedrijf, operationeel, actief
    sv: uppfört, driftsatt

# Under `values`, a spec may give these as the meaning of an order that stands and is not done.
given:
  standing: approved, confirmed, new, created, hold, progress, released, requested, booked

# In free text. A word that is often said of other things counts only at the start of a clause.
remark:
  end: decommissioned, dismantled, demolished, burnt down, burned down, collapsed, stillgelegt,
    abgebaut, rückgebaut, abgebrannt, afmeldt, nedtaget, démantelé, démantelée, desmantelado,
    desmantelada, dado de baja, descomissionado, ontmanteld, nedmonterad, nedmonterat
  possible end: removed, scrapped, retired, out of service, außer betrieb, hors service,
    fuera de servicio, verwijderd, gesaneerd, avvecklad, nedlagt, desativado
  another thing: mast, lift, hoist, crane, site of, messmast, aufzug, kran
  filler: the, turbine, wtg, unit, was, has been, permanently, fully, now, anlage, wea, wurde, mølle,
    møllen, éolienne, aerogenerador
  no finding: false alarm, false positive, no fault found, no damage, sensor fault, fehlalarm,
    falsk alarm, fausse alarme, falsa alarma, falso alarme, vals alarm, falsklarm
  still open: open, active, offen, aktiv, åben, ouvert, actif, abierto, activo, aberto, ativo, actief,
    öppen

asset:
  not a turbine: substation, cable, met mast, electrolyzer

life:
  left: left, left censored
  interval: interval, interval censored
  survivor: survivor, s, c, censored, cens, censor, right, right censored, suspended, suspension,
    susp, survived, surviving, survival, running, working, alive, in service, intact, not failed, still running,
    no failure
  failure: failure, f, failed, fail, exact, uncensored, event, observed, dead, death, broke, broken,
    defect, defective

flag:
  yes: yes, y, true, x, 1, ja, j, wahr, oui, vrai, sí, sim
  no: no, n, false, 0, nein, falsch, nej, non, faux, não, nee
