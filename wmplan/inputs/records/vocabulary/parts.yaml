# The presets' components. One blade is not the set, so "blade" is left out.
main:
  gearbox:
    en: gearbox, gearboxes, main gearbox, gbx, gb, gear, gearbox assembly, gearbox assy,
      gearbox unit, complete gearbox
    de: getriebe, hauptgetriebe
    da: gearkasse
    fr: multiplicateur, boîte de vitesses
    es: multiplicadora, multiplicador, caja multiplicadora
    pt: caixa multiplicadora, caixa de velocidades, caixa de engrenagens
    nl: tandwielkast, versnellingsbak
    sv: växellåda, växellåds, växel
  generator:
    en: generator, gen, genr, main generator, generator assembly, generator assy, generator unit,
      complete generator
    fr: génératrice, générateur, alternateur
    es: generador
    pt: gerador
  main_bearing:
    en: main bearing, main bearings, main brg, mbrg, mbr, mb, main shaft, main shaft bearing,
      rotor bearing, rotor shaft, main bearing assembly, main shaft assembly
    de: hauptlager, rotorlager
    da: hovedleje
    fr: palier principal, roulement principal
    es: rodamiento principal
    pt: rolamento principal
    nl: hoofdlager
    sv: huvudlager
  blades:
    en: blades, rotor blades, blade set, set of blades
    de: rotorblätter, blattsatz
    da: vinger, vingesæt
    fr: pales, jeu de pales
    es: palas
    pt: pás
    nl: rotorbladen, wieken, bladen
    sv: bladsats

# Parts that are surely none of those.
other:
  transformer: transformer, trafo, transformator, transformateur, transformador
  converter: converter, inverter, frequency converter, power converter, umrichter, frequenzumrichter,
    konverter, omformer, convertisseur, convertidor, conversor, omvormer, omriktare
  yaw: yaw, yaw system, yaw drive, yaw motor, yaw gear, azimut, azimutantrieb, krøjesystem, kruisysteem
  pitch: pitch, pitch system, pitch motor, pitch drive, pitch cylinder, pitch battery
  hydraulics: hydraulics, hydraulic system, hydraulic group, hydraulic unit, hydraulik, hydraulique,
    grupo hidráulico
  tower: tower, turm, tårn, tour, torre, toren, torn
  foundation: foundation, fundament, fondation, cimentación, fundação, fundering
  controller: controller, control system, steuerung, styring, scada
  switchgear: switchgear, schaltanlage
  anemometer: anemometer, wind vane, wind sensor
  lift: lift, service lift, elevator, aufzug

models:
  direct drive:
    words: dd, direct drive, gearless, getriebelos
    makers: enercon, lagerwey, vensys, leitwind, ewt, directwind, haliade, xemc
    enercon: e 33, e 40, e 44, e 48, e 53, e 58, e 66, e 70, e 82, e 92, e 101, e 103, e 112, e 115,
      e 126, e 138, e 141, e 147, e 160, e 175
    siemens: swt 3.0 101, swt 3.0 108, swt 3.0 113, swt 3.2, swt 3.3 130, swt 3.4, swt 3.6 130,
      swt 6.0, swt 7.0, swt 8.0, sg 8.0, sg 11.0, sg 14
    goldwind: gw 70, gw 77, gw 82, gw 87, gw 93, gw 109, gw 115, gw 121, gw 136, gw 140, gw 155
