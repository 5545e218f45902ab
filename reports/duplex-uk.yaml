# The duplicated system and the audit of its paper, in Ukrainian.
title: "Дубльована відновлювана система: виведення формул та їх перевірка"
language: uk

parameters:
  lambda: {value: 0.01, unit: 1/год, about: інтенсивність відмов елемента}
  mu: {value: 0.1, unit: 1/год, about: інтенсивність відновлення елемента}
  k: {value: 3, about: кількість елементів разом із резервними}
  r: {value: 1, about: кількість ремонтних бригад}

define:
  rho: lambda/mu

models:
  В1: {kind: system, up: пара, components: {пара: &hot {count: 2, failure: lambda, repair: mu}}}
  В2: {kind: system, up: пара, components: {пара: *hot}, crews: 1}
  В3: {kind: system, up: пара, components: {пара: &cold {<<: *hot, standby: cold}}}
  В4: {kind: system, up: пара, components: {пара: *cold}, crews: 1}
  один: {kind: system, up: елемент, components: {елемент: {failure: lambda, repair: mu}}}
  нав: {kind: system, up: група, components: {група: {<<: *hot, count: k}}, crews: r}
  ненав: {kind: system, up: група, components: {група: {<<: *cold, count: k}}, crews: r}

claims:
  ф11: {source: &paper Отрох та ін., equation: 11, of: В1.availability, latex: '\frac{1+2\rho}{(1+\rho)^2}'}
  ф12: {source: *paper, equation: 12, of: В2.availability, latex: '\frac{1+2\rho}{(1+\rho)^2+\rho^2}'}
  ф13: {source: *paper, equation: 13, of: В3.availability, latex: '\frac{2(1+\rho)}{(1+\rho)^2+1}'}
  ф14: {source: *paper, equation: 14, of: В4.availability, latex: '\frac{1+\rho}{(1+\rho)^2-\rho}'}
  ф17:
    source: *paper
    equation: 17
    note: У видобутому тексті обидві експоненти мають індекс 2.
    expect: fails
    of: В1.reliability
    latex: '\frac{\beta_2 e^{\beta_2 t} - \beta_1 e^{\beta_2 t}}{\beta_2 - \beta_1}'
    where:
      beta_1: '-\frac{1}{2}\left[3\lambda + \mu - \sqrt{\lambda^2 + 6\lambda\mu + \mu^2}\right]'
      beta_2: '-\frac{1}{2}\left[3\lambda + \mu + \sqrt{\lambda^2 + 6\lambda\mu + \mu^2}\right]'
  т1а:
    source: &table Отрох та ін., табл. 1
    expect: fails
    of: нав.mttf
    at: {k: 3, r: 1}
    equals: (2*mu^2 + 4*lambda*mu + 11*lambda^2)/(6*lambda^2)
  т1б: {source: *table, expect: fails, of: нав.mttf, at: {k: 3, r: 3}, equals: (2*mu^2 + 7*lambda*mu + 3*lambda^2)/(6*lambda^2)}
  т1в: {source: *table, of: ненав.mttf, at: {k: 3, r: 1}, equals: (mu^2 + 2*lambda*mu + 3*lambda^2)/lambda^3}
  т1г: {source: *table, of: ненав.mttf, at: {k: 3, r: 3}, equals: (2*mu^2 + 3*lambda*mu + 3*lambda^2)/lambda^3}

abstract: >-
  Для двох однакових відновлюваних елементів виведено коефіцієнт готовності, ймовірність безвідмовної роботи та середній
  наробіток до відмови. За $\rho$ = {{rho}} коефіцієнт готовності становить від {{В2.availability | 3}} до
  {{В3.availability | 3}}. Перевірено формули, надруковані у статті Отроха та ін.

report:
  sources:
    paper: >-
      Отрох, Кравченко, Голубенко, Загряжська, Скрипник. Шляхи підвищення надійності відновлюваних систем мереж
      майбутнього.
  content:
    - heading: Система
    - text: >-
        Один елемент працює, а другий перебуває в резерві [@paper]. У варіантах В1 і В2 резерв навантажений, у В3 і В4 —
        ненавантажений. У В1 і В3 відновлення необмежене, а у В2 і В4 є лише одна бригада. Позначення наведено в
        [@symbols].
    - {notation: true, id: symbols}

    - heading: Коефіцієнт готовності
    - text: Метод покажемо на варіанті В4.
    - derive: В4.availability
    - text: Результати для всіх варіантів зведено в [@variants], а їх зміну в часі показано на [@in-time].
    - table:
        В1: В1.availability
        В2: В2.availability
        В3: В3.availability
        В4: В4.availability
        Без резерву: один.availability
      name: Варіант
      show: both
      id: variants
      caption: Коефіцієнт готовності
    - plot:
        В1: В1.point_availability
        В2: В2.point_availability
        В3: В3.point_availability
        В4: В4.point_availability
      vary: {t: [0, 75]}
      id: in-time
      caption: Функції готовності чотирьох варіантів

    - heading: Безвідмовність
    - text: Друга бригада працює лише після відмови системи, тому на безвідмовність вона не впливає.
    - derive: [В1.reliability, В1.mttf]
    - text: Вплив резерву показано на [@survival], а формули для більшої кількості елементів наведено в [@mttf].
    - plot: {Навантажений резерв: В1.reliability, Ненавантажений резерв: В3.reliability, Без резерву: один.reliability}
      vary: {t: [0, 1000]}
      id: survival
      caption: Ймовірність безвідмовної роботи
    - table: {Навантажений: нав.mttf, Ненавантажений: ненав.mttf}
      for: {r: [1, 3]}
      name: Резерв
      show: formula
      id: mttf
      caption: Середній наробіток до відмови за $k$ = {{k}}

    - heading: Перевірка статті
    - text: Формули з [@paper] подано так, як їх відтворено з PDF, тому розбіжність може бути наслідком відтворення.
    - {audit: all, detail: brief}
