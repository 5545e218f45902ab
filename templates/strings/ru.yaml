# Russian. Each key under `phrases` is a template in the source; a translation keeps its {fields}.
units:
  ms: мс
  s: с
  min: мин
  h: ч
  d: сут
  week: нед
  month: мес
  year: год
  years: лет
  hours: ч
  minutes: мин
  days: сут
  per: в
symbols:
  availability: K_г
  unavailability: K_п
  point_availability: K_г
  interval_availability: \bar{K}_г
  failure_frequency: \omega
  mttf: T_{ср}
  mut: T_о
  mdt: T_в
  mtbf: T_ц
phrases:
  "No closed form was found, so the value is numerical.":
    "Замкнутая формула не найдена, поэтому значение получено численно."
  "numerical solution, with only the digits that are certain": "численное решение, только с достоверными цифрами"
  "In terms of the parameters,": "Через параметры это записывается так:"
  "With {names}, this is": "С обозначением {names} имеем"
  "In place of a closed form, the numerical solution gives": "Вместо замкнутой формулы численное решение даёт"
  "As a decimal number,": "В десятичной записи"
  "At the values of the parameters,": "При заданных значениях параметров"
  "At {values},": "При {values} имеем"
  "The formula agrees with the model solved at {sizes}.": "Формула совпадает с решением модели при {sizes}."
  "The formula holds for {conditions}.": "Формула справедлива при {conditions}."
  "The mean time to failure from the initial state is": "Средняя наработка до отказа из начального состояния равна"
  "The times from each state to the next are independent, so their variances add up:":
    "Времена переходов от каждого состояния к следующему независимы, поэтому их дисперсии складываются:"
  "By its definition,": "По определению,"
  "The groups are independent, and each works while enough of its units do. Summing over their number gives":
    "Группы независимы, и каждая работоспособна, пока работает достаточно её элементов. Суммируя по их числу, получим"
  "({items})": "({items})"
  "{names} = {points}": "{names} = {points}"
  "Component": "Компонент"
  "Meaning": "Смысл"
  "Units": "Элементов"
  "Needed": "Требуется"
  "Failure rate": "Интенсивность отказов"
  "Repair rate": "Интенсивность восстановления"
  "Failure rate of a spare": "Интенсивность отказов в резерве"
  "Coverage": "Вероятность успешного переключения"
  "Switch-over rate": "Интенсивность переключения"
  "Probability of working": "Вероятность работоспособности"
  "Probability of failure": "Вероятность отказа"
  "Model": "Модель"
  "Components of {name}": "Компоненты модели {name}"
  "Components fail independently of one another.": "Компоненты отказывают независимо друг от друга."
  "A component whose probability depends on time stays failed once it has failed.":
    "Компонент, вероятность которого зависит от времени, после отказа не восстанавливается."
  "Nothing fails while the system is down.": "Пока система неработоспособна, отказов не бывает."
  "Working units go on failing while the system is down.":
    "Работоспособные элементы отказывают и тогда, когда система неработоспособна."
  "All rates are constant, and everything works at the start.":
    "Все интенсивности постоянны, и в начале все элементы работоспособны."
  "Each component": "Каждый компонент"
  "The network is up while every node is reached from {sources}.":
    "Сеть работоспособна, пока каждый узел достижим из {sources}."
  "The network is up while the signal from {sources} reaches {sinks}.":
    "Сеть работоспособна, пока сигнал от {sources} доходит до {sinks}."
  "Any one source will do.": "Достаточно любого одного источника."
  "A node takes any of its listed inputs that leads back to a source.":
    "Узел использует любой из перечисленных входов, ведущий к источнику."
  "A node takes the first of its listed inputs whose link and far node work; a timing loop is a failure.":
    "Узел использует первый из перечисленных входов, линия и дальний узел которого работоспособны; петля синхронизации считается отказом."
  "Each unit": "Каждый элемент"
  "Each active unit": "Каждый основной элемент"
  "{subject} is an independent copy of the model {model}.": "{subject} является независимой копией модели {model}."
  "{subject} works with probability {chance}.": "{subject} работоспособен с вероятностью {chance}."
  "{subject} has failed with probability {chance}.": "{subject} неработоспособен с вероятностью {chance}."
  "{subject} fails at rate {rate} and is not repaired.":
    "{subject} отказывает с интенсивностью {rate} и не восстанавливается."
  "{subject} fails at rate {failure} and is repaired at rate {repair}.":
    "{subject} отказывает с интенсивностью {failure} и восстанавливается с интенсивностью {repair}."
  "Spares are hot: they fail as active units do.":
    "Резерв нагруженный: резервные элементы отказывают так же, как основные."
  "Spares are cold: they do not fail while waiting.": "Резерв ненагруженный: в резерве элементы не отказывают."
  "Spares are warm: they fail at rate {rate} while waiting.":
    "Резерв облегчённый: в резерве элементы отказывают с интенсивностью {rate}."
  "A spare takes over from a failed active unit with probability {chance}.":
    "Резервный элемент замещает отказавший основной с вероятностью {chance}."
  "Otherwise the group stays down.": "Иначе группа остаётся неработоспособной."
  "Otherwise the group is down until a switch-over at rate {rate}.":
    "Иначе группа неработоспособна до переключения, интенсивность которого равна {rate}."
  "the alpha-factor model with non-staggered testing": "моделью альфа-фактора с одновременными проверками"
  "the multiple Greek letter model": "моделью греческих букв"
  "the phi-factor model": "моделью фи-фактора"
  "The share {share} of the failures of {members} has a common cause, which takes them all.":
    "Доля {share} отказов компонентов {members} имеет общую причину, выводящую из строя их все."
  "Common-cause failures of {members} follow {law}, with factors {factors}.":
    "Отказы компонентов {members} по общей причине описываются {law} с коэффициентами {factors}."
  "The long-run probabilities sum to one and satisfy the balance equations. They are solved exactly, by eliminating one state after another:":
    "Стационарные вероятности в сумме дают единицу и удовлетворяют уравнениям баланса. Они решены точно, последовательным исключением состояний:"
  "In the long run the chain is never in these states:":
    "В установившемся режиме цепь не находится в этих состояниях:"
  "The chain ends in one of its closed classes. From the initial state, their probabilities are":
    "В итоге цепь попадает в один из замкнутых классов. Из начального состояния их вероятности таковы:"
  "The chain ends in an absorbing state:": "В итоге цепь попадает в поглощающее состояние:"
  "Let {pi} be the long-run probability of state {i}. The flow out of each state equals the flow into it, and the probabilities have a known sum:":
    "Пусть {pi} — стационарная вероятность состояния {i}. Поток из каждого состояния равен потоку в него, а сумма вероятностей известна:"
  "The balance equations give each probability in terms of {pi}:":
    "Из уравнений баланса выразим каждую вероятность через {pi}:"
  "Substituting these into {sum} gives": "Подставив их в {sum}, получим"
  "The availability is the long-run probability of the up states:":
    "Коэффициент готовности — это стационарная вероятность работоспособных состояний:"
  "The unavailability is the long-run probability of the down states:":
    "Коэффициент простоя — это стационарная вероятность неработоспособных состояний:"
  "The long-run probability that was asked for is": "Искомая стационарная вероятность равна"
  "The failure frequency is the long-run flow from up states to down states:":
    "Параметр потока отказов — это стационарный поток из работоспособных состояний в неработоспособные:"
  "The importance is taken at the time {time}, not in the long run.":
    "Значимость определена в момент {time}, а не в установившемся режиме."
  "It is that of the component's own failure, without its common causes.":
    "Она относится к собственному отказу компонента, без общих причин."
  "probabilities of independent parts, combined exactly by the structure":
    "вероятности независимых частей, точно объединённые по структуре"
  "As in Open-PSA, this is the probability at the mission time {time}.":
    "Как и в Open-PSA, это вероятность в конце заданного времени работы {time}."
  "Boolean algebra": "булева алгебра"
  "Block diagram of {name}": "Структурная схема надёжности модели {name}"
  "Fault tree of {name}": "Дерево отказов модели {name}"
  "Routes from the sources of {name}, by their parts that can fail":
    "Маршруты от источников сети {name}; приведены части, которые могут отказать"
  "Sink": "Приёмник"
  "Routes": "Маршруты"
  "Minimal cut sets of {name}": "Минимальные сечения модели {name}"
  "Prime implicants of {name}": "Простые импликанты модели {name}"
  "Order": "Порядок"
  "Number": "Число"
  "Sets": "Множества"
  "{counted} A name in brackets is a common cause that fails all it lists.":
    "{counted} Имя в квадратных скобках — это общая причина отказа всех перечисленных в нём компонентов."
  "Failed": "Отказов"
  "States": "Состояний"
  "Up": "Работоспособных"
  "Down": "Неработоспособных"
  "Probability": "Вероятность"
  "Down states, by what has failed": "Неработоспособные состояния по отказавшим компонентам"
  "all": "все"
  "States of {name} by number of failed components": "Состояния модели {name} по числу отказавших компонентов"
  "The components {names} are solved together, and enter as one unit, {unit}.":
    "Компоненты {names} решены совместно и входят как один элемент {unit}."
  "The system fails when a unit fails while it is critical, so the failure frequency is":
    "Система отказывает, когда отказывает критичный в этот момент элемент, поэтому параметр потока отказов равен"
  "Splitting on the state of each shared unit in turn, and adding the disjoint cases, gives":
    "Разлагая поочерёдно по состоянию каждого общего элемента и складывая несовместные случаи, получим"
  "The units are independent, so their probabilities combine as the structure does:":
    "Элементы независимы, поэтому их вероятности объединяются в соответствии со структурой:"
  "Paths": "Пути"
  "Parts that must work": "Части, которые должны работать"
  "Term": "Слагаемое"
  "Cuts": "Сечения"
  "Parts that must fail": "Части, которые должны отказать"
  "Inclusion and exclusion for {name}, term by term": "Слагаемые формулы включений и исключений для модели {name}"
  "These sets share no part, so the same follows from their independence:":
    "Эти множества не имеют общих частей, поэтому то же следует из их независимости:"
  "Taking these sets as independent, although they overlap, overestimates that probability:":
    "Если считать эти множества независимыми, хотя они пересекаются, вероятность будет завышена:"
  "Birnbaum's importance is the probability that the component is critical:":
    "Значимость по Бирнбауму — это вероятность того, что компонент критичен:"
  "Criticality is the probability that the component is critical and has failed, given that the system is down:":
    "Критичность — это вероятность того, что компонент критичен и отказал, при условии неработоспособности системы:"
  "Fussell-Vesely importance is the probability that a minimal cut set with the component has failed, given that the system is down:":
    "Значимость по Фусселу — Весели есть вероятность отказа минимального сечения с этим компонентом при условии неработоспособности системы:"
  "Risk achievement worth is the factor by which the component's failure raises the risk:":
    "Коэффициент повышения риска показывает, во сколько раз отказ компонента увеличивает риск:"
  "Risk reduction worth is the factor by which a perfect component lowers the risk:":
    "Коэффициент снижения риска показывает, во сколько раз безотказный компонент уменьшает риск:"
  "Let {down} be the probability that the system is down, {failed} the same if {name} has failed, and {working} if it works.":
    "Пусть {down} — вероятность неработоспособности системы, {failed} — она же, если {name} отказал, а {working} — если он работоспособен."
  "Let {down} be the probability that the system is down, and {cut} that a minimal cut set with {name} has failed.":
    "Пусть {down} — вероятность неработоспособности системы, а {cut} — вероятность отказа минимального сечения, содержащего {name}."
  "{name} itself has failed with probability {chance}.":
    "Сам компонент {name} неработоспособен с вероятностью {chance}."
  "The cases of {names} are taken one by one, and their results weighted by their probabilities:":
    "Состояния компонентов {names} рассмотрены по очереди, а результаты взвешены по их вероятностям:"
  "the law of total probability, with each case solved exactly":
    "формула полной вероятности с точным решением каждого случая"
  "Failure is not certain.": "Отказ не является неизбежным."
  "Nothing in this model changes with time, so if it works at the start it never fails.":
    "В этой модели ничто не меняется со временем, поэтому работоспособная в начале система никогда не отказывает."
  "The mean times from each number of failed units to the next add up to":
    "Средние времена переходов от каждого числа отказов к следующему в сумме дают"
  "sum of the passage times of a birth-death process": "сумма времён переходов процесса гибели и размножения"
  "The number of working members of a hot group is binomial.":
    "Число работоспособных элементов группы с нагруженным резервом имеет биномиальное распределение."
  "The index {index} stands for {event}.": "Индекс {index} обозначает {event}."
  "In the long run, a unit fails with the frequency": "В установившемся режиме элемент отказывает с частотой"
  "A unit has failed with probability": "Элемент неработоспособен с вероятностью"
  "A unit works with probability": "Элемент работоспособен с вероятностью"
  "A unit fails within the time {time} with probability": "Элемент отказывает за время {time} с вероятностью"
  "A unit lasts for the time {time} with probability":
    "Элемент безотказно работает в течение времени {time} с вероятностью"
  "They are solved exactly, by eliminating one state after another. The intermediate formulas are too long to show.":
    "Они решены точно, последовательным исключением состояний. Промежуточные формулы слишком длинны, чтобы их приводить."
  "States of {model}": "Состояния модели {model}"
  "State diagram of {model}. Down states are shaded.":
    "Граф состояний модели {model}. Неработоспособные состояния затенены."
  "The generator matrix holds the rate from state {i} to state {j} in row {i} and column {j}:":
    "Матрица интенсивностей содержит интенсивность перехода из состояния {i} в состояние {j} в строке {i} и столбце {j}:"
  "State": "Состояние"
  "Failed units": "Отказавшие элементы"
  "Like states": "Подобных состояний"
  "{units}; inside: {states}": "{units}; внутри: {states}"
  "down": "неработоспособна"
  "up": "работоспособна"
  "System": "Система"
  "{units}; awaiting switch-over": "{units}; ожидание переключения"
  "none": "нет"
  "the logarithmic derivative of the reliability": "логарифмическая производная вероятности безотказной работы"
  "integration over time, term by term": "почленное интегрирование по времени"
  "Failure is not certain: the probability of ever failing is {chance}.":
    "Отказ не является неизбежным: вероятность того, что он когда-либо произойдёт, равна {chance}."
  "Multiplied out, this is": "После раскрытия скобок имеем"
  "The mean time to failure is the area under the reliability:":
    "Средняя наработка до отказа — это площадь под кривой вероятности безотказной работы:"
  "The variance of the time to failure is its second moment less the square of its mean:":
    "Дисперсия наработки до отказа равна её второму моменту минус квадрат среднего:"
  "Each term is integrated by the rule": "Каждое слагаемое интегрируем по правилу"
  "For any size the model is a birth-death chain. State {j} leads to the next at the rate {birth} and to the one before at the rate {death}, and the first down state is {first}.":
    "При любом размере модель является процессом гибели и размножения. Из состояния {j} переход в следующее имеет интенсивность {birth}, в предыдущее — {death}; первое неработоспособное состояние — {first}."
  "Out of a down state, the rate to the next is {rate} instead.":
    "Из неработоспособного состояния интенсивность перехода в следующее равна {rate}."
  "In the long run the flows between neighbouring states balance, so the probability of a state is in proportion to its weight:":
    "В установившемся режиме потоки между соседними состояниями уравновешены, поэтому вероятность состояния пропорциональна его весу:"
  "Each state is given a weight:": "Каждому состоянию припишем вес:"
  "Let {tau} be the mean time from state {j} to the next. The first-passage equations and their solution are":
    "Пусть {tau} — среднее время перехода из состояния {j} в следующее. Уравнения для времени первого достижения и их решение таковы:"
  "The mean time to failure is the sum of the mean times to pass from each state to the next:":
    "Средняя наработка до отказа есть сумма средних времён переходов от каждого состояния к следующему:"
  "The flows between neighbouring states balance, so each state's probability is a product:":
    "Потоки между соседними состояниями уравновешены, поэтому вероятность каждого состояния есть произведение:"
  "It is a birth-death chain. State {i} leads to the next at rate {birth} and to the one before at rate {death}.":
    "Это процесс гибели и размножения. Из состояния {i} переход в следующее имеет интенсивность {birth}, в предыдущее — {death}."
  "product form of a birth-death chain": "мультипликативная форма процесса гибели и размножения"
  "first-passage equations of a Markov chain, solved exactly":
    "точное решение уравнений для времени первого достижения в цепи Маркова"
  "balance equations of a Markov chain, solved exactly": "точное решение уравнений баланса цепи Маркова"
  "The chain has more than one closed class of states, so the result depends on the initial state.":
    "Цепь имеет несколько замкнутых классов состояний, поэтому результат зависит от начального состояния."
  "The mean up time is the availability over the failure frequency:":
    "Средняя наработка на отказ — это отношение коэффициента готовности к параметру потока отказов:"
  "The mean down time is the unavailability over the failure frequency:":
    "Среднее время простоя — это отношение коэффициента простоя к параметру потока отказов:"
  "The mean time between failures, one up time and one down time, is":
    "Среднее время между отказами, включающее один период работы и один простой, равно"
  "Here {x} is varied through {symbol}, at fixed {fixed}.":
    "Здесь {x} изменяется через {symbol} при постоянных {fixed}."
  "The elasticity is the relative change of the result for a small relative change of {x}:":
    "Эластичность — это относительное изменение результата при малом относительном изменении {x}:"
  "Differentiating with respect to {x} gives": "Дифференцируя по {x}, получим"
  "As {x} tends to 0, the leading term is": "Когда {x} стремится к 0, главный член равен"
  "As {x} tends to 0, the first terms of the series are": "Когда {x} стремится к 0, первые члены ряда таковы:"
  "This is an approximation for small {x}.": "Это приближение для малых {x}."
  "It was checked against the leading terms at small sizes.": "Оно сверено с главными членами при малых размерах."
  "At the given values its relative error is {error}.":
    "При заданных значениях его относительная погрешность составляет {error}."
  "The second moments solve the same equations with {twice} in place of 1. The variance of the time to failure is the second moment less the square of the mean:":
    "Вторые моменты удовлетворяют тем же уравнениям с {twice} вместо 1. Дисперсия наработки до отказа равна второму моменту минус квадрат среднего:"
  "The chain can reach up states from which it never fails. The probability of ever failing is":
    "Цепь может попасть в работоспособные состояния, из которых отказ невозможен. Вероятность того, что отказ когда-либо произойдёт, равна"
  "A down state can be reached from every state that the chain visits, so failure is certain:":
    "Неработоспособное состояние достижимо из каждого состояния, в котором бывает цепь, поэтому отказ неизбежен:"
  "Since failure is not certain,": "Поскольку отказ не является неизбежным,"
  "Let {block} be the block of the generator for the up states ({size} × {size}). The mean times to failure satisfy the first-passage equations, which are solved exactly, by eliminating one state after another:":
    "Пусть {block} — блок матрицы интенсивностей для работоспособных состояний ({size} × {size}). Средние наработки до отказа удовлетворяют уравнениям для времени первого достижения, которые решены точно, последовательным исключением состояний:"
  "Let {mean} be the mean time from up state {i} to the first down state. It is the mean stay in {i} plus the mean time from the next state, which gives the first-passage equations":
    "Пусть {mean} — среднее время от работоспособного состояния {i} до первого неработоспособного. Оно равно среднему времени пребывания в состоянии {i} плюс среднее время от следующего состояния, откуда имеем уравнения"
  "Eliminating the unknowns one by one, from the last, leaves":
    "Исключая неизвестные по одному, начиная с последнего, получим"
  "The solution is": "Решение имеет вид"
  "embedded chain and mean sojourn times of a semi-Markov process, solved exactly":
    "точное решение по вложенной цепи и средним временам пребывания полумарковского процесса"
  "Fixed delays race, and the embedded chain is solved for each way in which that can end.":
    "Фиксированные задержки конкурируют, и вложенная цепь решена для каждого возможного исхода."
  "For {conditions} the result is {name}.": "При {conditions} результат равен {name}."
  "Each is multiplied by a factor that is 1 in its case and 0 in the others:":
    "Каждый умножен на множитель, равный 1 в своём случае и 0 в остальных:"
  "It is given by the probabilities of its jumps and by the mean sojourn time in each state.":
    "Он задан вероятностями переходов и средним временем пребывания в каждом состоянии."
  "The transitions out of a state race, and every clock restarts when a state is entered.":
    "Переходы из состояния конкурируют, и при входе в состояние все отсчёты времени начинаются заново."
  "The model is a semi-Markov process.": "Модель представляет собой полумарковский процесс."
  "Where rates {rate} with the sum {total} race a delay {delay}, the delay wins with probability {lasts}, a rate wins with probability {wins}, and the mean sojourn time is {mean}.":
    "Если интенсивности {rate} с суммой {total} конкурируют с задержкой {delay}, то задержка срабатывает первой с вероятностью {lasts}, переход с интенсивностью — с вероятностью {wins}, а среднее время пребывания равно {mean}."
  "The jump probabilities {jumps} form the matrix of the embedded chain:":
    "Вероятности переходов {jumps} образуют матрицу вложенной цепи:"
  "The mean sojourn times are": "Средние времена пребывания равны"
  "In the embedded chain, the probability of ever reaching a down state is":
    "Во вложенной цепи вероятность когда-либо достичь неработоспособного состояния равна"
  "Let {mean} be the mean time from entering up state {i} to the first down state. It is the mean sojourn time in {i} plus the mean time from the next state. With the block {block} of the embedded chain and the mean sojourn times {stays} of the up states,":
    "Пусть {mean} — среднее время от входа в работоспособное состояние {i} до первого неработоспособного. Оно равно среднему времени пребывания в состоянии {i} плюс среднее время от следующего состояния. Для блока {block} вложенной цепи и средних времён пребывания {stays} в работоспособных состояниях имеем"
  "Row by row, this is": "В развёрнутом виде"
  "The second moments solve the same equations with another right-hand side: the mean square of the sojourn time, plus twice its mean product with the time that follows. Taking away the square of the mean gives the variance:":
    "Вторые моменты удовлетворяют тем же уравнениям с другой правой частью: средним квадратом времени пребывания плюс его удвоенное среднее произведение на последующее время. Вычитая квадрат среднего, получим дисперсию:"
  "Within a closed class of states, the shares {visits} of the visits sum to one and are kept by the embedded chain. The long-run probability {pi} of a state is in proportion to {weight}.":
    "В замкнутом классе состояний доли посещений {visits} в сумме дают единицу и сохраняются вложенной цепью. Стационарная вероятность состояния {pi} пропорциональна {weight}."
  "Weighting the visits with the mean sojourn times gives":
    "Взвесив посещения средними временами пребывания, получим"
  "Kolmogorov equations of a Markov chain, solved exactly by the Laplace transform":
    "точное решение уравнений Колмогорова преобразованием Лапласа"
  "Where {radicand} is negative, {exponents} are complex, and the formula still gives the real result.":
    "Если выражение {radicand} отрицательно, то {exponents} комплексны, но формула всё равно даёт действительный результат."
  "Where {radicand} is positive, {frequency} is imaginary, and the formula still gives the real result.":
    "Если выражение {radicand} положительно, то величина {frequency} мнимая, но формула всё равно даёт действительный результат."
  "Where exponents coincide, the formula stands for its limit. Values take that into account.":
    "Если показатели совпадают, формулу следует понимать как её предел. В значениях это учтено."
  "Where {cases}, the formula stands for its limit. Values take that into account.":
    "При {cases} формулу следует понимать как её предел. В значениях это учтено."
  "Inverting term by term gives the reliability:": "Почленное обращение даёт вероятность безотказной работы:"
  "Inverting term by term gives the point availability:": "Почленное обращение даёт функцию готовности:"
  "Inverting term by term gives the probability that was asked for:":
    "Почленное обращение даёт искомую вероятность:"
  "The unreliability is its complement:": "Вероятность отказа дополняет её до единицы:"
  "The hazard rate is the density of the time to failure over the reliability:":
    "Интенсивность отказов системы — это отношение плотности наработки до отказа к вероятности безотказной работы:"
  "The interval availability is its mean up to the time {t}:":
    "Средний коэффициент готовности — это её среднее до момента {t}:"
  "Let {probability} be the probability of state {i} at the time {t}.":
    "Пусть {probability} — вероятность состояния {i} в момент {t}."
  "Only the first failure counts, so the down states are made absorbing and the up states suffice.":
    "Важен лишь первый отказ, поэтому неработоспособные состояния считаем поглощающими и рассматриваем только работоспособные."
  "Their Laplace transforms form a row {image}. With the initial probabilities {start} and the generator {generator} of these states, the Kolmogorov equations become the linear system below, which is solved exactly, by eliminating one state after another:":
    "Их изображения по Лапласу образуют строку {image}. С начальными вероятностями {start} и матрицей интенсивностей {generator} этих состояний уравнения Колмогорова становятся линейной системой, которая решена точно, последовательным исключением состояний:"
  "The Laplace transform turns a derivative into {rule}. With the initial probabilities this gives":
    "Преобразование Лапласа переводит производную в {rule}. С учётом начальных вероятностей имеем"
  "The Kolmogorov equations are": "Уравнения Колмогорова имеют вид"
  "The transform of {measure} is": "Изображение функции {measure} имеет вид"
  "In partial fractions,": "Разложение на простые дроби даёт"
  "The exponents are the roots of its denominator.": "Показатели являются корнями его знаменателя."
  "The exponents are the roots of its denominator: {roots}.":
    "Показатели являются корнями его знаменателя: {roots}."
  "An irreducible factor of higher degree contributes the sum of the residues of {summand} at its roots.":
    "Неприводимый множитель более высокой степени даёт сумму вычетов функции {summand} в своих корнях."
  "A pair of complex roots gives a damped oscillation.": "Пара комплексных корней даёт затухающие колебания."
  "Here": "Здесь"
  "These options are equal throughout the range: {names}.": "Эти варианты равноценны во всём диапазоне: {names}."
  "At {point} these options are equal but do not cross: {names}.":
    "При {point} эти варианты равноценны, но их кривые не пересекаются: {names}."
  "At {point} the order changes through a pole, not a crossing.":
    "При {point} порядок меняется через полюс, а не через пересечение."
  "The points are exact: they come from the real roots of polynomials.":
    "Точки найдены точно, как действительные корни многочленов."
  "The points are numerical: they were isolated in ball arithmetic, which certifies their digits.":
    "Точки найдены численно, в интервальной арифметике, гарантирующей их цифры."
  "The parameter is a whole number, and its values were solved one by one.":
    "Параметр целочисленный, и его значения рассмотрены по одному."
  "The outcome depends on {name}, which has no value.": "Результат зависит от {name}, значение которого не задано."
  "Every requirement is met.": "Все требования выполнены."
  "Not every requirement is met.": "Выполнены не все требования."
  "No option meets every requirement.": "Ни один вариант не отвечает всем требованиям."
  "Every requirement is met by: {names}.": "Всем требованиям отвечают: {names}."
  "The cheapest option that meets every requirement is {name}.":
    "Самый дешёвый вариант, отвечающий всем требованиям, — {name}."
  "These options meet every requirement at the same least cost: {names}.":
    "Эти варианты отвечают всем требованиям при одинаковой наименьшей стоимости: {names}."
  "first at {point}": "впервые при {point}"
  "for no {name} from {low} to {high}": "ни при каком {name} от {low} до {high}"
  "for every {name} from {low} to {high}": "при любом {name} от {low} до {high}"
  "only at {point}": "только при {point}"
  "for {condition}": "при {condition}"
  "{cases}, and for {condition}": "{cases}, а также при {condition}"
  "{first} and {second}": "{first} и {second}"
  "The map is sampled at {columns} × {rows} points; a region smaller than a cell can be missed.":
    "Карта построена на сетке {columns} × {rows}; область меньше ячейки может быть пропущена."
  "Audit": "Проверка"
  "Notation": "Обозначения"
  "Comparison": "Сравнение"
  "Requirements": "Требования"
  "the formula in the file {file}": "формула в файле {file}"
  "An equation that is too long to print is in the file {file}.":
    "Слишком длинное для печати уравнение приведено в файле {file}."
  "a ratio of polynomials (terms: {above} and {below})": "отношение многочленов (слагаемых: {above} и {below})"
  "a long formula (characters: {size})": "длинная формула (символов: {size})"
  "Here {name} is {size}, which is written out in the file {file}.":
    "Здесь {name} — {size}; полная запись приведена в файле {file}."
  "All are from {source}": "Источник всех утверждений: {source}"
  "Claim": "Утверждение"
  "Source": "Источник"
  "Subject": "Предмет"
  "Verdict": "Вывод"
  "Relative error": "Относительная погрешность"
  "Verdicts": "Выводы проверки"
  "Notes on the claims that hold:": "Примечания к верным утверждениям:"
  "holds": "верно"
  "fails": "неверно"
  "undecided": "не выяснено"
  "inequality": "неравенство"
  "ranking": "ранжирование"
  "generator matrix": "матрица интенсивностей"
  "Kolmogorov equations": "уравнения Колмогорова"
  "formula": "формула"
  "Source: {source}": "Источник: {source}"
  "It is shown at {values}.": "Оно показано при {values}."
  "Proved for {members}.": "Доказано для {members}."
  "Refuted for {members}.": "Опровергнуто для {members}."
  "printed": "напечатано"
  "claimed": "заявлено"
  "derived": "выведено"
  "see {file}": "см. {file}"
  "{about} up to {end}": "{about} до {end}"
  "{table} shows both rankings, best first.": "Оба ранжирования, от лучшего варианта, приведены в {table}."
  "Interval": "Интервал"
  "As printed": "Напечатано"
  "As derived": "Выведено"
  "Rankings of the claim {name}": "Ранжирования в утверждении {name}"
  "{figure} shows {quantity} against {parameter}.": "На {figure} показана зависимость {quantity} от {parameter}."
  "{table} ranks the options along {parameter}.": "В {table} варианты упорядочены в зависимости от {parameter}."
  "Lower is better.": "Меньшее значение лучше."
  "Here {values}.": "Здесь {values}."
  "{figure} shows their curves.": "Их кривые показаны на {figure}."
  "{figure} shows which is best as {parameter} varies too.":
    "На {figure} показан лучший вариант, когда меняется ещё и {parameter}."
  "From {parameter}": "{parameter} от"
  "To {parameter}": "{parameter} до"
  "Order, best first": "Порядок, от лучшего"
  "Ranking along {parameter}": "Ранжирование в зависимости от {parameter}"
  "The best option over {x} and {y}.": "Лучший вариант в зависимости от {x} и {y}."
  "Crossovers with a short closed form: {points}.": "Точки пересечения с короткой точной записью: {points}."
  "The options against {parameter}.": "Варианты в зависимости от {parameter}."
  "Dots mark the crossovers.": "Точками отмечены пересечения."
  "Solving the model gives": "Решив модель, получим"
  "Sources have a double ring, and sinks are shaded.": "Источники обведены двойным кругом, а приёмники затенены."
  "System is down": "Отказ системы"
  "after {delay}": "через {delay}"
  "The rates are in {table}.": "Интенсивности приведены в {table}."
  "Transition rates": "Интенсивности переходов"
  "From state": "Из состояния"
  "To state: rate": "В состояние: интенсивность"
  "{figure} ranks the components by criticality, and {table} gives all their importance measures.":
    "На {figure} компоненты упорядочены по критичности, а в {table} приведены все показатели их значимости."
  "Only the first {shown} of {count} are shown.": "Показаны только первые {shown} из {count}."
  "Importance of the components of {model}.": "Значимость компонентов модели {model}."
  "Importance measures of {model}": "Показатели значимости для модели {model}"
  "The weakest part is {name}.": "Самое слабое звено — {name}."
  "All parts are equally critical.": "Все части одинаково критичны."
  "Several parts ({count}) are equally the weakest, among them {names}.":
    "Самых слабых звеньев несколько ({count}), среди них {names}."
  "The weakest parts, equally critical, are {names}.": "Самые слабые, одинаково критичные звенья — {names}."
  "The Birnbaum importance {birnbaum} is the probability that the system is down given that the component has failed, less that given that it works. The criticality {criticality} is {birnbaum} times the probability that the component has failed, over the probability that the system is down. The Fussell–Vesely importance {fussell_vesely} is the probability that some minimal cut set with the component in it has failed, over the probability that the system is down. That last probability is multiplied by {raw} if the component has failed, and divided by {rrw} if it never fails.":
    "Значимость по Бирнбауму {birnbaum} — это разность вероятностей неработоспособности системы при условии, что компонент отказал, и при условии, что он работоспособен. Критичность {criticality} — это произведение {birnbaum} на вероятность отказа компонента, делённое на вероятность неработоспособности системы. Значимость по Фусселу — Весели {fussell_vesely} есть отношение вероятности отказа хотя бы одного минимального сечения с этим компонентом к вероятности неработоспособности системы. Последняя вероятность умножается на {raw}, если компонент отказал, и делится на {rrw}, если он безотказен."
  "Structure of {model}": "Структура модели {model}"
  "Symbol": "Символ"
  "Value": "Значение"
  "Unit": "Единица"
  "Notation (the first {shown} of {count} parameters)": "Обозначения (параметров показано {shown} из {count})"
  "Fixed delay": "Фиксированная задержка"
  "Time": "Время"
  "{quantity} against {parameter}": "{quantity} в зависимости от {parameter}"
  "no closed form": "замкнутой формулы нет"
  "{table} sets each value against its requirement.": "В {table} каждое значение сопоставлено с требованием."
  "{table} sums up the outcome.": "Итог приведён в {table}."
  "Option": "Вариант"
  "Requirement": "Требование"
  "Margin": "Запас"
  "Met": "Выполнено"
  "When it is met": "Когда выполняется"
  "Cost": "Стоимость"
  "All met now": "Сейчас выполнены все"
  "When all are met": "Когда выполняются все"
  "The outcome in summary": "Итог"
  "yes": "да"
  "no": "нет"
  "Downtime per year": "Простой за год"
  "Measure": "Показатель"
  "Results": "Результаты"
  "Quantity": "Величина"
  "Formula": "Формула"
  "The generator matrix {matrix} has the entries in {table} off its diagonal, and each of its rows sums to zero.":
    "Внедиагональные элементы матрицы интенсивностей {matrix} приведены в {table}; сумма каждой её строки равна нулю."
  "Availability": "Коэффициент готовности"
  "Unavailability": "Коэффициент простоя"
  "State probability": "Вероятность состояния"
  "Point availability": "Функция готовности"
  "Interval availability": "Средний коэффициент готовности"
  "Reliability": "Вероятность безотказной работы"
  "Unreliability": "Вероятность отказа"
  "Hazard rate": "Интенсивность отказов системы"
  "Mean time to failure": "Средняя наработка до отказа"
  "Variance of the time to failure": "Дисперсия наработки до отказа"
  "Probability of ever failing": "Вероятность отказа за неограниченное время"
  "Failure frequency": "Параметр потока отказов"
  "Mean up time": "Средняя наработка на отказ"
  "Mean down time": "Среднее время простоя"
  "Mean time between failures": "Среднее время между отказами"
  "Birnbaum importance": "Значимость по Бирнбауму"
  "Criticality importance": "Критичность"
  "Fussell–Vesely importance": "Значимость по Фусселу — Весели"
  "Risk achievement worth": "Коэффициент повышения риска"
  "Risk reduction worth": "Коэффициент снижения риска"
  "Table {number}": "табл. {number}"
  "Figure {number}": "рис. {number}"
  "Section {number}": "разд. {number}"
  "Abstract": "Аннотация"
  "Table": "Таблица"
  "Figure": "Рисунок"
  "Sources": "Список источников"
  "continued": "продолжение"
  "It could not be worked out: {cause}.": "Вычислить не удалось: {cause}."
  "The leading terms of the two sides could not be established.":
    "Главные члены обеих частей установить не удалось."
  "Both sides have the same leading term as {small} tends to 0.":
    "Обе части имеют одинаковый главный член, когда {small} стремится к 0."
  "The leading terms agree wherever they were tried, but no proof was found.":
    "Главные члены совпадают во всех проверенных точках, но доказательство не найдено."
  "As {small} tends to 0, the ratio of the two sides goes as {ratio}, and not to 1.":
    "Когда {small} стремится к 0, отношение частей ведёт себя как {ratio}, а не стремится к 1."
  "Only the limit {term} is right: the first correction to it is {correct}, not {printed}.":
    "Верен только предел {term}: первая поправка к нему равна {correct}, а не {printed}."
  "The two conditions have the same decision diagram.": "Оба условия имеют одинаковую диаграмму решений."
  "When {state}, the printed condition is true, and the model's is false.":
    "При {state} напечатанное условие истинно, а условие модели ложно."
  "When {state}, the printed condition is false, and the model's is true.":
    "При {state} напечатанное условие ложно, а условие модели истинно."
  "The two conditions differ in a state of the components.": "Условия различаются в одном из состояний компонентов."
  "It holds if each name is read the other way: as failed for working, and as working for failed.":
    "Утверждение верно, если каждое имя читать наоборот: отказ как работоспособность, а работоспособность как отказ."
  "It is the negation of the right condition.": "Это отрицание верного условия."
  "It is right for {other}.": "Утверждение верно для {other}."
  "One edit repairs it: write {new} for {old}.": "Достаточно одного исправления: записать {new} вместо {old}."
  "The dimensions are wrong: the formula combines quantities of unlike dimension.":
    "Размерность неверна: формула объединяет величины разной размерности."
  "The dimensions are wrong: the formula is a pure number, but the measure is in {unit}.":
    "Размерность неверна: формула безразмерна, а единица показателя — {unit}."
  "The dimensions are wrong: the formula is in {unit}, but the measure is a pure number.":
    "Размерность неверна: единица формулы — {unit}, а показатель безразмерен."
  "The dimensions are wrong: the formula is in {unit}, but the measure is in {units}.":
    "Размерность неверна: единица формулы — {unit}, а показателя — {units}."
  "the sign of {old} should be reversed": "знак {old} следует изменить на противоположный"
  "{old} should be left out": "{old} следует убрать"
  "the lower limit {old} should be {new}": "нижний предел должен быть {new}, а не {old}"
  "the upper limit {old} should be {new}": "верхний предел должен быть {new}, а не {old}"
  "a coefficient is wrong: {old} should be {new}": "неверен коэффициент: вместо {old} должно быть {new}"
  "an exponent is wrong: {old} should be {new}": "неверен показатель степени: вместо {old} должно быть {new}"
  "an index is wrong: {old} should be {new}": "неверен индекс: вместо {old} должно быть {new}"
  "a symbol is wrong: {old} should be {new}": "неверен символ: вместо {old} должно быть {new}"
  "It is right only to first order, as {small} tends to 0.":
    "Формула верна лишь в первом приближении, когда {small} стремится к 0."
  "It is right only to first order, as failures become rare.":
    "Формула верна лишь в первом приближении, когда отказы редки."
  "The printed chain has {printed} states and the model's has {derived}, so they cannot be compared.":
    "Число состояний напечатанной цепи — {printed}, а модели — {derived}, поэтому сравнить их невозможно."
  "Each printed rate minus the model's cancels to zero.":
    "Разность каждой напечатанной интенсивности и интенсивности модели сокращается до нуля."
  "It is the model's generator in the transposed form, whose columns sum to zero.":
    "Это транспонированная матрица интенсивностей модели, сумма каждого столбца которой равна нулю."
  "It is right if the paper's states are, in order: {states}. If they are, list them under 'states'.":
    "Утверждение верно, если состояния в статье имеют такой порядок: {states}. В этом случае перечислите их в ключе states."
  "The paper may number its states differently. List them under 'states'.":
    "Возможно, в статье состояния пронумерованы иначе. Перечислите их в ключе states."
  "It is right for the chain that stops in its down states.":
    "Утверждение верно для цепи с поглощающими неработоспособными состояниями."
  "It is right for the chain that is repaired from its down states.":
    "Утверждение верно для цепи с восстановлением из неработоспособных состояний."
  "The entry from state {source} to state {target} is printed as {printed}, and should be {correct}.":
    "Элемент для перехода из состояния {source} в состояние {target} напечатан как {printed}, а должен быть {correct}."
  "The digits are right but were cut off, not rounded.": "Цифры верны, но число обрезано, а не округлено."
  "It is right when rounded to this many significant digits: {count}.":
    "Число верно после округления до такого количества значащих цифр: {count}."
  "One edit repairs it; {edit}. That gives {result}.":
    "Достаточно одного исправления; {edit}. Тогда имеем {result}."
  "Two edits repair it; {first}; and {second}. That gives {result}.":
    "Достаточно двух исправлений; {first}; {second}. Тогда имеем {result}."
  "The claim is refuted by a counterexample.": "Утверждение опровергнуто контрпримером."
  "No point was found at which the printed formula and the model both have a real value.":
    "Не найдено точки, в которой и напечатанная формула, и модель имеют действительное значение."
  "The model has no closed form. The values agree wherever they were tried, which proves nothing.":
    "Модель не имеет замкнутой формулы. Значения совпадают во всех проверенных точках, но это ничего не доказывает."
  "No proof was found for all {sizes}. List the values to prove under 'for'.":
    "Доказательство для всех {sizes} не найдено. Перечислите нужные значения в ключе for."
  "The values agree wherever they were tried, but no exact argument was found.":
    "Значения совпадают во всех проверенных точках, но точное доказательство не найдено."
  "The claim gives {claimed}, and the model gives {correct}.": "Утверждение даёт {claimed}, а модель — {correct}."
  "At {point} the claim gives {claimed}, and the model gives {correct}.":
    "При {point} утверждение даёт {claimed}, а модель — {correct}."
  "The value is more than half a unit of the last printed digit away.":
    "Значение отличается более чем на половину единицы последнего напечатанного разряда."
  "The value is too close to halfway between two printed numbers to tell which is right.":
    "Значение слишком близко к середине между двумя округлёнными числами, чтобы определить верное."
  "The value is {value} for certain, which rounds to the printed number.":
    "Значение достоверно равно {value} и округляется до напечатанного числа."
  "The two sides are compared in exact arithmetic, or with certified bounds.":
    "Обе части сравнены в точной арифметике или с гарантированными границами."
  "The comparison is false whatever the parameters are.": "Сравнение неверно при любых параметрах."
  "No counterexample was found, but no exact argument either.":
    "Не найдено ни контрпримера, ни точного доказательства."
  "The left side is {left}, and the right side {right}.": "Левая часть равна {left}, а правая — {right}."
  "At {at} the left side is {left}, and the right side {right}.":
    "При {at} левая часть равна {left}, а правая — {right}."
  "At {at} the sides of {relation} are {left} and {right}.":
    "При {at} части соотношения {relation} равны {left} и {right}."
  "The comparisons were factored, and the claim is true whatever signs the factors take.":
    "Сравнения разложены на множители, и утверждение истинно при любых их знаках."
  "The larger side is infinite.": "Большая часть бесконечна."
  "An interval is narrower than the rounding of its ends.":
    "Один из интервалов уже погрешности округления его концов."
  "Each order is proved on its interval, up to the rounding of the ends.":
    "Каждый порядок доказан на его интервале с точностью до округления концов."
  "At {point}, {better} is ranked above {worse}, but their values are {left} and {right}.":
    "При {point} вариант {better} поставлен выше {worse}, но их значения равны {left} и {right}."
  "Both sides are infinite.": "Обе части бесконечны."
  "The sums over roots have equal terms at each root of their polynomial.":
    "Суммы по корням имеют равные слагаемые в каждом корне своего многочлена."
  "The difference cancels to zero once exponentials and roots are brought to a normal form.":
    "Разность сокращается до нуля после приведения экспонент и корней к нормальной форме."
  "The difference cancels to zero once roots are brought to a normal form.":
    "Разность сокращается до нуля после приведения корней к нормальной форме."
  "The two sides are the same number in exact arithmetic.":
    "В точной арифметике обе части являются одним и тем же числом."
  "The difference cancels to zero as a rational function.": "Разность сокращается до нуля как рациональная функция."
  "Each factor of the difference keeps its sign, by its coefficients or by its real roots.":
    "Каждый множитель разности сохраняет знак, что видно по его коэффициентам или действительным корням."
  "The difference starts at or above zero and, scaled by an exponential, never falls.":
    "Разность в начале неотрицательна и после умножения на экспоненту не убывает."
  "All zeros of the difference were isolated with certified bounds, and it keeps its sign.":
    "Все нули разности отделены с гарантированными границами, и она сохраняет знак."
  "The general formula does not hold at {values}, so this one is for that case.":
    "Общая формула неверна при {values}, поэтому эта выведена именно для такого случая."
  "The formula needs {conditions}. At these values it does not hold, and the value comes from solving the model as it is there.":
    "Формула требует {conditions}. При этих значениях она неверна, поэтому значение получено отдельным решением модели."
  "Where its tail is too heavy, the result is infinite.":
    "Если хвост распределения слишком тяжёлый, результат бесконечен."
  "It is proved for {condition}, but not for other values. State the range that is meant.":
    "Утверждение доказано для {condition}, но не для других значений. Укажите нужный диапазон."
  "The digits of the value rest on an estimate of the numerical error, not on a bound.":
    "Цифры значения опираются на оценку численной погрешности, а не на её строгую границу."
  "The value is too small to tell from 0.": "Значение слишком мало, чтобы отличить его от 0."
  "numerical solution, with an estimated error": "численное решение с оценённой погрешностью"
  "The formula is for the given values, and its numbers are rounded.":
    "Формула приведена для заданных значений, а числа в ней округлены."
  "sums over independent groups, which hold for any size": "суммы по независимым группам, верные для любого размера"
  "sums and products for any size, proved by the recurrences of a birth-death chain":
    "суммы и произведения для любого размера, доказанные по рекуррентным соотношениям процесса гибели и размножения"
  "This holds for any size, since the groups are independent.":
    "Это верно для любого размера, поскольку группы независимы."
  "This holds for any size: it follows from the recurrences of the chain, and not from examples.":
    "Это верно для любого размера: формула следует из рекуррентных соотношений процесса, а не из примеров."
  "holds only in the limit": "верно лишь в пределе"
  "Warning: it is right in the limit, but at the spec's values its relative error is {error}.":
    "Внимание: формула верна в пределе, но при заданных значениях её относительная погрешность составляет {error}."
  "At the spec's values the relative error is above {bound}.":
    "При заданных значениях относительная погрешность превышает {bound}."
  "At the spec's values the relative error is at most {bound}.":
    "При заданных значениях относительная погрешность не превышает {bound}."
  "The relative error is too close to the claimed bound to tell.":
    "Относительная погрешность слишком близка к заявленной границе, чтобы сделать вывод."
  "Each coefficient and exponent rounds to the printed one, for certain.":
    "Каждый коэффициент и показатель гарантированно округляется до напечатанного."
  "The model's formula is not a sum of exponentials.": "Формула модели не является суммой экспонент."
  "The printed formula lacks the term {term}.": "В напечатанной формуле недостаёт слагаемого {term}."
  "No term of the model's formula rounds to {term}.": "Ни одно слагаемое формулы модели не округляется до {term}."
  "An infinite sum or product is not of a known kind, or may diverge in the parameters' ranges.":
    "Бесконечная сумма или произведение не относится к известному виду либо может расходиться в диапазонах параметров."
  "The value {value} rounds to the printed number, but its error is only estimated.":
    "Значение {value} округляется до напечатанного числа, но его погрешность лишь оценена."
  "the derivative of {what} with respect to {x}": "производная {what} по {x}"
  "a partial sum": "частичная сумма"
  "terms taken from the model, without its exact formula": "слагаемые взяты из модели, без её точной формулы"
  "the rate of leaving state {i} without a return through eliminated states":
    "интенсивность выхода из состояния {i} без возврата через исключённые состояния"
  "the weight of state {i} against state {home}": "вес состояния {i} относительно состояния {home}"
  "the weight that state {j} gets from state {i}": "вес, который состояние {j} получает от состояния {i}"
  "the mean time from state {i} until a state that is eliminated later":
    "среднее время от состояния {i} до состояния, исключаемого позже"
  "the mean time to failure from state {i}": "среднее время до отказа из состояния {i}"
  "the probability that {i} leads to {j}, directly or through eliminated states":
    "вероятность перехода {i} → {j}, прямо или через исключённые состояния"
  "the rate from {i} to {j}, directly or through eliminated states":
    "интенсивность перехода {i} → {j}, прямо или через исключённые состояния"
  "the probability of leaving state {i} without a return through eliminated states":
    "вероятность выхода из состояния {i} без возврата через исключённые состояния"
  "from {source} to {target}": "из {source} в {target}"
  "a common-cause failure": "отказ по общей причине"
  "state {name}": "состояние {name}"
  "{count} of {name} down": "отказ {count} ед. {name}"
  "{name} down": "отказ {name}"
  "the mean time spent in state {i}": "среднее время пребывания в состоянии {i}"
  "the visits to state {i} for each visit to state {home}":
    "число посещений состояния {i} на одно посещение состояния {home}"
  "a failure of {name} that is not covered": "непокрытый отказ {name}"
  "the weight of the up states": "вес работоспособных состояний"
  "the weight of the down states": "вес неработоспособных состояний"
  "the weight of all states": "вес всех состояний"
  "safety": "безотказное состояние"
  "the start": "начало"
  "failure": "отказ"
  "the measure {measure}": "показатель {measure}"
  "With these,": "Отсюда"
  "Way of failing": "Путь отказа"
  "Share": "Доля"
  "At the given values, a few terms carry the result:":
    "При заданных значениях результат определяют несколько слагаемых:"
  "As {x} shrink in proportion, the leading term is": "Когда {x} пропорционально уменьшаются, главный член равен"
  "The terms that carry {measure}": "Слагаемые, определяющие {measure}"
  "Quantities in {formula}": "Величины в {formula}"
  "an abbreviation": "сокращение"
  "{number}%": "{number} %"
  "This is an approximation. At the given values, {measure} is {error} off its numerical solution.":
    "Это приближение. При заданных значениях {measure} отклоняется от численного решения на {error}."
  "No form of at most {longest} operands was found within {allowed}. In this, the best, {measure} is {error} off its numerical solution.":
    "Формула не более чем из {longest} операндов с погрешностью до {allowed} не найдена. В этой, лучшей, {measure} отклоняется от численного решения на {error}."
  "{share} from {term}: {meaning}.": "{share} даёт {term}: {meaning}."
  "the mean sojourn time in state {i}": "среднее время пребывания в состоянии {i}"
  "the probability that state {j} follows state {i}": "вероятность того, что за состоянием {i} последует состояние {j}"
  "each of {names}": "каждый из {names}"
  "one unit of {names}": "одна единица {names}"
  "the failure frequency of {what}": "частота отказов: {what}"
  "the probability that {what} lasts for the time {t}": "вероятность безотказной работы в течение {t}: {what}"
  "the probability that {what} is down": "вероятность неработоспособного состояния: {what}"
  "the probability that {what} is up": "вероятность работоспособного состояния: {what}"
  "the probability that {what} fails within the time {t}": "вероятность отказа за время {t}: {what}"
  "{first}, or {second}": "{first} или {second}"
  "At the given values, the terms of {table} carry the result:":
    "При заданных значениях результат определяют несколько слагаемых ({table}):"
  "Let {name} be {meaning}.": "Пусть {name} — {meaning}."
  "Let": "Пусть"
  "Then": "Тогда"
  "{table} gives the meaning and the share of each term.": "{table} даёт смысл и долю каждого слагаемого."
  "Part by part, it is proved equal to the derived formula in exact arithmetic.":
    "Равенство выведенной формуле доказано часть за частью в точной арифметике."
  "The first line that matches no part of the derived formula is that of {name}.":
    "Первая строка, не совпадающая ни с одной частью выведенной формулы, — это строка для {name}."
  "Each line under 'where' matches a part of the derived formula, so look at the result first.":
    "Каждая строка в 'where' совпадает с частью выведенной формулы, поэтому сначала проверьте результат."
  "counting the states without a run of failed neighbours": "подсчёт состояний без серии соседних отказов"
  "the number of members": "число элементов"
  "the probability that a member works": "вероятность того, что элемент работоспособен"
  "the probability that a member has failed": "вероятность того, что элемент отказал"
  "the failure frequency of a member": "частота отказов элемента"
  "powers of the transition matrix, by its eigenvalues": "степени матрицы переходов через её собственные значения"
  "balance equations of a discrete-time chain, solved exactly":
    "уравнения баланса цепи с дискретным временем, решённые точно"
  "first-step equations of a discrete-time chain, solved exactly":
    "уравнения первого шага цепи с дискретным временем, решённые точно"
  "The chain is periodic, so this is the mean over many steps.": "Цепь периодична, поэтому это среднее за много шагов."
  "The time counts whole steps.": "Время измеряется целым числом шагов."
  "The mission has the phases in {table}. It fails as soon as the system is down, even at a change of phase.":
    "Фазы задания приведены ниже ({table}). Задание срывается, как только система становится неработоспособной, в том числе при смене фазы."
  "Phase": "Фаза"
  "Duration": "Длительность"
  "Phases of {name}": "Фазы {name}"
  "Up while": "Условие работоспособности"
  "Down while": "Условие отказа"
  "Life": "Наработка до отказа"
  "Repair time": "Время восстановления"
  "All times are independent, and everything is new at the start.":
    "Все случайные времена независимы, и в начале все элементы новые."
  "Failure rate of {name}": "Интенсивность отказов {name}"
  "A repaired unit is as good as new.": "Восстановленный элемент не отличается от нового."
  "They are counted in {table}.": "Они подсчитаны ниже ({table})."
  "The model is a discrete-time Markov chain: each step takes one transition, with a fixed probability, or else stays in the state. Time counts steps.":
    "Модель — цепь Маркова с дискретным временем: на каждом шаге с постоянной вероятностью происходит один переход, иначе состояние не меняется. Время измеряется шагами."
  "The transition matrix holds the probability of a step from state {i} to state {j} in row {i} and column {j}:":
    "Матрица переходов содержит вероятность шага из состояния {i} в состояние {j} в строке {i} и столбце {j}:"
  "Let {mean} be the mean number of steps from up state {i} to the first down state. It is one step plus the mean from the state after that step.":
    "Пусть {mean} — среднее число шагов от работоспособного состояния {i} до первого неработоспособного. Это один шаг плюс среднее от состояния после этого шага."
  "The long-run probabilities sum to one, and a step leaves them as they are.":
    "Стационарные вероятности в сумме дают единицу, и шаг их не меняет."
  "The mean number of steps to failure from the initial state is":
    "Среднее число шагов до отказа из начального состояния равно"
  "Let {probability} be the probability of state {i} after {t} steps.":
    "Пусть {probability} — вероятность состояния {i} после {t} шагов."
  "Summing over all {t} with the weights {weight} makes these equations linear in the sums. For the states that count, they give":
    "Суммирование по всем {t} с весами {weight} даёт линейные уравнения для сумм. Для учитываемых состояний получаем"
  "Each eigenvalue of the matrix contributes its own powers.":
    "Каждое собственное значение матрицы даёт слагаемое со своими степенями."
  "The hazard is the probability that the next step fails, given that none has so far.":
    "Интенсивность отказов здесь — вероятность отказа на следующем шаге при условии, что до сих пор отказов не было."
  "The steps from 0 to {last} count.": "Учитываются шаги от 0 до {last}."
  "At an optimum inside the range {level}, which comes to": "В оптимуме внутри диапазона {level}, что сводится к"
  "The derivative changes sign nowhere else, so the optimum is global:":
    "Больше нигде производная не меняет знака, поэтому оптимум глобальный:"
  "The optimum over the whole range is": "Оптимум на всём диапазоне:"
  "The derivative with respect to {x} has no zero inside the range.":
    "Производная по {x} не имеет нулей внутри диапазона."
  "A numerical search over the range gives": "Численный поиск в диапазоне даёт"
  "All the zeros of the derivative are isolated, and compared with the ends of the range. This gives":
    "Все нули производной отделены и сравнены с границами диапазона. Это даёт"
  "A failed part stays failed, so a condition that holds at the end of its phase has held throughout it. Each part is split into independent events, one for each phase, and has failed once any of them has occurred.":
    "Элементы не восстанавливаются, поэтому условие, выполненное в конце фазы, выполнялось на всём её протяжении. Каждому элементу соответствуют независимые события, по одному на фазу; он отказал, как только произошло любое из них."
  "Within a phase the Kolmogorov equations hold, and a down state ends the mission. The next phase starts from the probabilities of the states that are up in both.":
    "В пределах фазы действуют уравнения Колмогорова, а неработоспособное состояние срывает задание. Следующая фаза начинается с вероятностей состояний, работоспособных в обеих фазах."
  "Each phase has a formula of its own, and a factor that is 1 only within it:":
    "У каждой фазы своя формула и множитель, равный 1 только в её пределах:"
  "Phase {name}": "Фаза {name}"
  "The probabilities that the next regeneration after state {i} is in state {j} are":
    "Вероятности того, что следующая после состояния {i} регенерация произойдёт в состоянии {j}, равны"
  "The mean times from each of these states to the next regeneration are":
    "Средние времена от каждого из этих состояний до следующей регенерации равны"
  "In the long run, the measure is the mean total in a regeneration cycle over the cycle's mean length:":
    "В стационарном режиме показатель равен отношению средней суммы за цикл регенерации к его средней длительности:"
  "Regeneration states have a double ring.": "Состояния регенерации обведены двойной окружностью."
  "Up to the first failure, the regeneration states are {states}.":
    "До первого отказа состояниями регенерации являются {states}."
  "The regeneration states are {states}.": "Состояниями регенерации являются {states}."
  "The second moments of the periods, summed up to the first failure, give the variance:":
    "Вторые моменты периодов, просуммированные до первого отказа, дают дисперсию:"
  "Summing over the periods up to the first failure gives": "Суммирование по периодам до первого отказа даёт"
  "A clock keeps running while the process moves between states that have it. It starts afresh after it fires, and on arrival from a state without it.":
    "Таймер продолжает отсчёт, пока процесс переходит между состояниями, в которых он действует. Отсчёт начинается заново после срабатывания и после перехода из состояния без этого таймера."
  "Clock": "Таймер"
  "In the parameters of the model, this is": "Через параметры модели это равно"
  "The reliabilities of the independent parts combine into":
    "Вероятности безотказной работы независимых частей вместе дают"
  "Integration over time gives": "Интегрирование по времени даёт"
  "Hence": "Отсюда"
  "The lives of the units follow one another, so their means and their variances add up:":
    "Элементы работают один за другим, поэтому средние и дисперсии их наработок складываются:"
  "Let {gain} be the mean that state {i} earns per unit of time: its own rate, and each amount for a transition times the rate of that transition.":
    "Пусть {gain} — средний доход в единицу времени в состоянии {i}: доход самого состояния и доход за каждый переход, умноженный на интенсивность этого перехода."
  "In the long run, each state counts by its probability:":
    "В стационарном режиме каждое состояние учитывается с его вероятностью:"
  "Let {total} be the mean total from state {i} up to the first failure. It is what one stay in {i} earns, plus the mean total from the next state.":
    "Пусть {total} — средний суммарный доход от состояния {i} до первого отказа. Он равен доходу за одно пребывание в {i} плюс средний суммарный доход от следующего состояния."
  "Each state counts by its probability at the time {t}.":
    "Каждое состояние учитывается с его вероятностью в момент {t}."
  "Each term is averaged over the independent parts that it uses, and the terms are added:":
    "Каждое слагаемое усредняем по независимым частям, от которых оно зависит, и складываем результаты:"
  "any state": "любое состояние"
  "Let {gain} be the mean that a step from state {i} earns: the state's own amount, and each amount for a transition times the probability of that transition.":
    "Пусть {gain} — средний доход за шаг из состояния {i}: доход самого состояния и доход за каждый переход, умноженный на вероятность этого перехода."
  "Solving these equations gives, from the initial state,": "Решив эти уравнения, для начального состояния получаем"
  "The total is the integral of the gains, each weighted by the probability of its state.":
    "Суммарный доход — это интеграл доходов состояний, взвешенных их вероятностями."
  "Earned for": "За что начисляется"
  "Amount": "Величина"
  "an up state": "работоспособное состояние"
  "a down state": "неработоспособное состояние"
  "Inverting the transform term by term gives": "Почленное обратное преобразование даёт"
  "Time in {states}": "Время пребывания: {states}"
  "Each move from {source} to {target}": "Каждый переход: {source} → {target}"
  "The model is a continuous-time Markov chain that also jumps at fixed times.":
    "Модель представляет собой цепь Маркова с непрерывным временем, которая также совершает скачки в фиксированные моменты."
  "A failure that is known is repaired at rate {rate}.":
    "После обнаружения отказа восстановление идёт с интенсивностью {rate}."
  "Moves": "Переходы"
  "Each kind of hidden failure builds up from its last test, independently of the others:":
    "Скрытые отказы каждого вида накапливаются с последней проверки независимо от остальных:"
  "The first test is at {time}.": "Первая проверка проводится в момент {time}."
  "Further failures, at rate {rate}, are noticed at once.":
    "Прочие отказы, с интенсивностью {rate}, обнаруживаются сразу."
  "A test renews at once what it finds.": "Выявленные проверкой отказы устраняются мгновенно."
  "to {state} at rate {rate}": "в {state} с интенсивностью {rate}"
  "to {state} every {period}": "в {state} с периодом {period}"
  "A state counts failed units: h marks hidden ones, and H those that a partial test misses.":
    "Состояние задаёт число отказов элементов: h обозначает скрытые, а H — те, которых не выявляет частичная проверка."
  "The sum over all cycles up to the first failure is": "Сумма по всем циклам до первого отказа равна"
  "In the long run the process repeats with the cycle of the jumps, and the mean over one cycle is":
    "В установившемся режиме процесс повторяется с циклом скачков, а среднее за один цикл равно"
  "States and moves": "Состояния и переходы"
  "The Markov renewal equations, with one unknown for each state to start in, give {start}:":
    "Уравнения марковского восстановления, с одним неизвестным для каждого начального состояния, дают {start}:"
  "Every law is phase-type. With a state for each of its stages, the process is a Markov chain.":
    "Все законы являются фазовыми. Если каждой фазе отвечает отдельное состояние, процесс является цепью Маркова."
  "Let {kernel} be the transform of the density of the time from the regeneration state {i} to the next one, {j}. Let {local} be the transform of what that period contributes to {measure}.":
    "Пусть {kernel} — изображение плотности времени от состояния регенерации {i} до следующего, {j}, а {local} — изображение вклада этого периода в {measure}."
  "By the rules of the Laplace transform,": "По свойствам преобразования Лапласа"
  "Transforming term by term gives": "Почленное преобразование даёт"
  "These are rates; summing them over time divides the transform by {s}.":
    "Это величины в единицу времени; интегрирование по времени делит изображение на {s}."
  "They satisfy the Markov renewal equations, which are solved exactly.":
    "Они удовлетворяют уравнениям марковского восстановления, которые решены точно."
  "The optimum is not reached: it is a limit as {x} tends to {end}.":
    "Оптимум не достигается: это предел при {x}, стремящемся к {end}."
  "The range of {x} was sampled, so a narrow optimum elsewhere is not ruled out.":
    "Диапазон {x} проверен в отдельных точках, поэтому узкий оптимум в другом месте не исключён."
  "The optimum lies at an end of the range of {x}.": "Оптимум лежит на границе диапазона {x}."
  "Laplace transform, term by term": "почленное преобразование Лапласа"
  "Markov renewal equations, solved exactly in the Laplace transform":
    "уравнения марковского восстановления, точное решение в изображениях Лапласа"
  "Kolmogorov equations of a Markov chain, solved exactly in the Laplace transform":
    "уравнения Колмогорова для цепи Маркова, точное решение в изображениях Лапласа"
  "Kolmogorov equations of a Markov chain, solved phase by phase":
    "уравнения Колмогорова для марковской цепи, решённые фаза за фазой"
  "the probability of ending phase {name} in state {i}": "вероятность завершить фазу {name} в состоянии {i}"
  "the probability that {what}, if still working, lasts through phase {name}":
    "вероятность того, что {what} не откажет в фазе {name}, если работает в её начале"
  "a decision diagram with an event for each part and phase":
    "диаграмма решений с событием для каждого элемента и каждой фазы"
  "1 up to the end of phase {name}, and 0 after it": "1 до конца фазы {name} и 0 после неё"
  "the reliability at a time in phase {name}": "вероятность безотказной работы до момента в фазе {name}"
  "After the last phase the reliability stays at that of the whole mission.":
    "После последней фазы вероятность безотказной работы остаётся такой же, как для всего задания."
  "the time spent in phase {name}": "время, проведённое в фазе {name}"
  "the moments of the lives of the units, added up": "сложение моментов наработок элементов"
  "integration of the reliability over time": "интегрирование вероятности безотказной работы по времени"
  "In the long run, independent parts behave as they would with constant rates and the same mean times.":
    "В стационарном режиме независимые части ведут себя так же, как при постоянных интенсивностях с теми же средними временами."
  "The lives of the units follow one another, and their sum has the law {law}.":
    "Элементы работают один за другим, и сумма их наработок имеет закон распределения {law}."
  "the mean of a term, given the states of some components":
    "среднее значение слагаемого при заданных состояниях некоторых элементов"
  "term by term, over the independent parts that each term uses":
    "почленно, по независимым частям, от которых зависит каждое слагаемое"
  "the probability of the system's state, given some components":
    "вероятность состояния системы при заданных состояниях некоторых элементов"
  "the mean of one term of the reward": "среднее значение одного слагаемого дохода"
  "the probability that {counts} members of {names} work":
    "вероятность того, что в {names} число работоспособных элементов равно {counts}"
  "a member of {name}": "элемент группы {name}"
  "the probability that {name} works": "вероятность того, что {name} работает"
  "the probability that {name} has failed": "вероятность того, что {name} не работает"
  "mean amount counted in a cycle that begins in state {i}":
    "средняя величина, накопленная за цикл, начавшийся в состоянии {i}"
  "probability that a cycle which begins in state {i} ends in state {j}":
    "вероятность того, что цикл, начавшийся в состоянии {i}, закончится в состоянии {j}"
  "mean down time in a cycle that begins in state {i}": "среднее время простоя за цикл, начавшийся в состоянии {i}"
  "mean up time in a cycle that begins in state {i}": "среднее время работы за цикл, начавшийся в состоянии {i}"
  "exponent of the solution between the jumps": "показатель экспоненты в решении между скачками"
  "exact solution over one cycle of the jumps at fixed times":
    "точное решение за один цикл скачков в фиксированные моменты"
  "regeneration points of a Markov regenerative process, solved exactly":
    "точки регенерации марковского регенерирующего процесса, точное решение"
  "A law that is not phase-type leaves no formula in {t}. For the transform, ask for {transform}.":
    "Для закона, не являющегося фазовым, формулы по {t} нет. Изображение даёт {transform}."
  "what a period from state {i} adds to {measure}, on average":
    "средний вклад периода, начинающегося в состоянии {i}, в {measure}"
  "the mean length of a cycle between regenerations in state {i}":
    "средняя длительность цикла между регенерациями в состоянии {i}"
  "the mean time from regeneration in state {i} to the next regeneration":
    "среднее время от регенерации в состоянии {i} до следующей регенерации"
  "the mean total in a regeneration cycle": "средняя сумма за цикл регенерации"
  "the probability that regeneration state {j} follows {i}":
    "вероятность того, что за состоянием регенерации {i} последует {j}"
  "after {delay} ({share})": "через {delay} ({share})"
  "Distribution of the time to failure": "Функция распределения наработки до отказа"
  "Distribution of the repair time": "Функция распределения времени восстановления"
  "Distribution of a random time": "Функция распределения случайного времени"
  "{meaning}: {law}": "{meaning}: {law}"
  "Laplace–Stieltjes transform of {law}": "Преобразование Лапласа — Стилтьеса функции {law}"
  "Mean of {law}": "Среднее распределения {law}"
  "{caption}, with the optimum marked": "{caption}; отмечен оптимум"
  "The level concerns random hardware failures alone; IEC 61508 sets further conditions.":
    "Уровень относится только к случайным отказам аппаратуры; IEC 61508 устанавливает и другие условия."
  "At a high demand, {name} has a PFH of {value} and reaches {band}.":
    "В режиме высокой частоты запросов {name} имеет PFH {value} и достигает {band}."
  "{figure} shows how the unavailability of {name} varies about its mean.":
    "{figure} показывает, как коэффициент неготовности {name} колеблется около среднего."
  "SIL {level}": "SIL {level}"
  "no SIL": "уровня ниже SIL 1"
  "At a low demand, {name} has a PFDavg of {value} and reaches {band}.":
    "В режиме низкой частоты запросов {name} имеет PFDavg {value} и достигает {band}."
  "Unavailability of {name} in time": "Коэффициент неготовности {name} во времени"
  "Upper bound of SIL {level}": "Верхняя граница SIL {level}"
  "At each moment": "В каждый момент"
  "Long-run mean": "Установившееся среднее"
  "{title}: {name}": "{title}: {name}"
  "The argument is valid whatever the form of {laws}.": "Доказательство справедливо при любом виде {laws}."
  "The transform of a law lies below 1, and not below that of a fixed time with the same mean.":
    "Преобразование закона распределения меньше 1 и не меньше преобразования постоянного времени с тем же средним."
  "Mission reliability": "Вероятность выполнения задания"
  "Reward rate": "Интенсивность дохода"
  "Accumulated reward": "Накопленный доход"
  "Frequency": "Частота"
  "{failed} of {count} {name} down": "отказ {failed} из {count} в {name}"
  "going from {source} to {target}": "переход из {source} в {target}"
  "the block of {names} down": "отказ блока из {names}"
  "a common-cause failure of {names}": "отказ {names} по общей причине"
  "being in the state {name}": "пребывание в состоянии {name}"
  "always down": "всегда неработоспособна"
  "{failure}, independently": "{failure}, независимо"
  "{name}": "{name}"
  "an uncovered failure in {name}": "непокрытый отказ в {name}"
  "The system has {count} like units and needs {need} of them.":
    "Система состоит из {count} одинаковых элементов, из которых для работы требуется {need}."
  "Repairs are made by {crews}; a component listed earlier goes first, and interrupts the repair of a later one.":
    "Восстановление выполняется {crews}; компонент, указанный раньше, имеет приоритет и прерывает восстановление последующих."
  "The model is a continuous-time Markov chain, so every transition has a constant rate.":
    "Модель является цепью Маркова с непрерывным временем, так что интенсивности всех переходов постоянны."
  "a condition of {count} gates": "сложное условие (вентилей: {count})"
  "The system is made of {count} like components.": "Система состоит из {count} одинаковых компонентов."
  "the group stays down": "группа остаётся неработоспособной"
  "The coverage is the probability that a spare takes over from a failed active unit; otherwise {outcome}.":
    "При успешном переключении резервный элемент заменяет отказавший основной; иначе {outcome}."
  "{subject} has hidden failures at rate {rate}, which a proof test finds every {period}.":
    "{subject} подвержен скрытым отказам с интенсивностью {rate}; их выявляет контрольная проверка с периодом {period}."
  "{subject} has a life distributed as {law}": "{subject} имеет наработку до отказа с распределением {law}"
  "{subject} fails at rate {rate}": "{subject} отказывает с интенсивностью {rate}"
  "{life} and is repaired at rate {rate}.": "{life} и восстанавливается с интенсивностью {rate}."
  "a single crew": "одной бригадой"
  "{count} crews": "бригадами (их {count})"
  "Repairs are made by {crews}.": "Восстановление выполняется {crews}."
  "Repairs are made by {crews}, in the order in which the units failed.":
    "Восстановление выполняется {crews} в порядке отказов элементов."
  "Repairs are made by {crews}, with the effort shared equally among the failed units.":
    "Восстановление выполняется {crews}, причём усилия поровну распределяются между отказавшими элементами."
  "Repairs are made by {crews}; a component listed earlier goes first, but interrupts only a repair at a constant rate.":
    "Восстановление выполняется {crews}; компонент, указанный раньше, имеет приоритет, но прерывает лишь восстановление с постоянной интенсивностью."
  "the group is down until it is switched over": "группа неработоспособна до завершения переключения"
  "A hidden failure stays until a proof test finds it, and any other is noticed at once.":
    "Скрытый отказ сохраняется, пока его не выявит контрольная проверка, а остальные отказы замечают сразу."
  "In all, {count} groups have a common cause.": "Всего групп с общей причиной отказов — {count}."
  "The only component": "Единственный компонент"
  "The tests of the units are spread evenly over the period.":
    "Проверки элементов равномерно распределены в пределах периода."
  "A partial test every {period} finds the share {share} of the hidden failures.":
    "Частичная проверка с периодом {period} выявляет долю {share} скрытых отказов."
  "{life} and is not repaired.": "{life} и не восстанавливается."
  "{life}, and its repair time is distributed as {law}.":
    "{life}, а время его восстановления имеет распределение {law}."
  "The system has {count} components, too many to list here.":
    "Компонентов в системе {count}, поэтому их перечень не приводится."
  "the group is down until it is switched over, or for good if it has no switch-over rate":
    "группа неработоспособна до завершения переключения, а если его интенсивность не задана, то навсегда"
  "Where no repair rate is given, a test renews at once what it finds.":
    "Если интенсивность восстановления не указана, выявленный проверкой отказ устраняют мгновенно."
  "All of them work at the start, and they fail independently at constant rates.":
    "В начальный момент все компоненты работоспособны; отказывают они независимо, с постоянными интенсивностями."
  "Repair begins at once, with no waiting for a crew.":
    "Восстановление неограниченное: оно начинается сразу, без ожидания бригады."
  "A repair time that has begun runs to its end, and leaves the unit as good as new.":
    "Начатый отсчёт времени восстановления не прерывается, а восстановленный элемент не отличается от нового."
  "Nothing is repaired.": "Восстановление не предусмотрено."
  "States of {model} up to its first failure": "Состояния модели {model} до первого отказа"
  "The system has the {count} states of {table}, and {start}.":
    "Состояния системы (всего их {count}) перечислены в {table}; {start}."
  "starts in states {states} with probabilities {shares}":
    "начальными являются состояния {states} с вероятностями {shares}"
  "The chain has {states} states, and the system is up in {up} of them.":
    "Состояний в цепи {states}, из них работоспособных — {up}."
  "The system moves between the states of {figure}, and {start}.":
    "Состояния системы и переходы между ними показаны на {figure}; {start}."
  "starts in state {state}": "начальным является состояние {state}"
  "The chain is followed only up to the first failure.": "Цепь рассматривается только до первого отказа."
  "The model has {count} states and {start}.": "Состояний в модели {count}; {start}."
  "{figure} shows the transitions between them.": "Переходы между состояниями показаны на {figure}."
  "The quantities defined in {places} serve here too.": "Воспользуемся также величинами, определёнными в {places}."
  "They arise as the states are eliminated one by one, which needs no subtraction.":
    "Эти величины возникают при последовательном исключении состояний, которое не требует вычитания."
  "every {period}": "с периодом {period}"
  "{tests}; partial every {period}, finding the share {share}":
    "{tests}; частичные с периодом {period} выявляют долю {share}"
  "{need} of {count}": "{need} из {count}"
  "hot": "нагруженный"
  "cold": "ненагруженный"
  "warm, failing at {rate}": "облегчённый, интенсивность отказов {rate}"
  "{tests}, first at {time}": "{tests}, первая в момент {time}"
  "{tests}, evenly staggered": "{tests}, равномерно разнесённые"
  "Description": "Описание"
  "Hidden failure rate": "Интенсивность скрытых отказов"
  "Proof tests": "Контрольные проверки"
  "Spares": "Резерв"
  "The system works while every gap between working units holds fewer than {k} failed ones. Let {count} be the number of such states with {j} failed units.":
    "Система работоспособна, пока в каждом промежутке между работоспособными элементами отказавших меньше {k}. Пусть {count} — число таких состояний, в которых отказало {j} элементов."
  "A ring of {n} like units is down whenever {k} neighbours have all failed.":
    "Кольцо из {n} одинаковых элементов неработоспособно, когда отказали не менее {k} из них подряд."
  "A row of {n} like units is down whenever {k} neighbours have all failed.":
    "Ряд из {n} одинаковых элементов неработоспособен, когда отказали не менее {k} из них подряд."
  "The units fail independently of one another.": "Элементы отказывают независимо друг от друга."
  "After any number of failures, all sets of that many failed units are equally likely, and the next failure comes at the total rate of the units that are left. The mean times spent in the working states add up.":
    "После любого числа отказов все наборы из стольких отказавших элементов равновероятны, а следующий отказ наступает с суммарной интенсивностью оставшихся элементов. Средние времена пребывания в работоспособных состояниях складываются."
  "The system fails when a critical unit does, so its failure frequency is that of one unit times the derivative of the system's availability with respect to the unit's.":
    "Система отказывает вместе с критическим элементом, поэтому частота её отказов равна частоте отказов одного элемента, умноженной на производную коэффициента готовности системы по коэффициенту готовности элемента."
  "Working states of {name}, by the number of failed units":
    "Работоспособные состояния модели {name} по числу отказавших элементов"
  "There are too few units for such a run, so the system never fails.":
    "Для такой серии отказов элементов слишком мало, поэтому система не отказывает никогда."
  "With each name standing for a failed component, the system is down when":
    "Если имя обозначает отказ компонента, то условие отказа системы имеет вид"
  "A sink is lost when all its routes in {table} are broken. With each name standing for a failed part,":
    "Приёмник теряет сигнал, когда разорваны все его маршруты, приведённые в {table}. Если имя обозначает отказ элемента, то"
  "{counted} In terms of failed components, the failure condition thus reduces to":
    "{counted} Таким образом, через отказы компонентов условие отказа сводится к виду"
  "Any of the {count} minimal cut sets in {table} brings the system down.":
    "Систему выводит из строя любое из минимальных сечений, приведённых в {table} (всего их {count})."
  "The system is up in {up} of the {states} states of its components, which {table} sorts by the number of failures.":
    "Система работоспособна в {up} из {states} состояний компонентов; в {table} они сгруппированы по числу отказов."
  "With each name standing for a working component, the system is up when":
    "Если имя обозначает работоспособность компонента, то условие работоспособности системы имеет вид"
  "{figure} shows the network, with its {nodes} nodes and {links} links.":
    "Сеть показана на {figure}; узлов в ней {nodes}, а линий — {links}."
  "{figure} shows how the components combine.": "Соединение компонентов показано на {figure}."
  "The fault tree in {figure} shows which failures bring the system down.":
    "Дерево отказов на {figure} показывает, какие отказы выводят систему из строя."
  "No combination of failures brings the system down.": "Никакое сочетание отказов не выводит систему из строя."
  "The failure condition is not monotone, so {table} lists its prime implicants.":
    "Условие отказа немонотонно, поэтому в {table} приведены его простые импликанты."
  "The system has {count} minimal cut sets, too many to list here.":
    "Минимальных сечений в системе {count}, поэтому их перечень не приводится."
  "The system has a single minimal cut set, given in {table}.":
    "Система имеет единственное минимальное сечение, приведённое в {table}."
  "Network diagram of {name}": "Схема сети для модели {name}"
  "Every component is needed, so each is a minimal cut set by itself.":
    "Для работы нужны все компоненты, так что каждый из них сам является минимальным сечением."
  "The failure condition is not monotone, and has {count} prime implicants.":
    "Условие отказа немонотонно; простых импликант у него {count}."
  "Every whole value of {x} in the range is tried, and {table} shows those around the best.":
    "Проверены все целые значения {x} из диапазона; ближайшие к наилучшему приведены в {table}."
  "{table} shows which states are up in each phase.":
    "В {table} показано, какие состояния работоспособны в каждой фазе."
  "Taking the phases in turn gives": "Рассмотрев фазы по очереди, получим"
  "The probability is summed exactly, module by module, over decision diagrams with {nodes} nodes in all.":
    "Вероятность вычислена точно, модуль за модулем, по диаграммам решений (всего узлов в них {nodes})."
  "The exact probability and the estimate, at the given values": "Точная вероятность и её оценка при заданных значениях"
  "Taking these sets as independent, although they overlap, overestimates that probability by the amount in {table}:":
    "Если считать эти множества независимыми, хотя они пересекаются, вероятность будет завышена на величину, приведённую в {table}:"
  "The system works while one of its minimal paths does. {table} lists the terms of inclusion and exclusion, in which a part that several paths share counts once. They add up to":
    "Система работоспособна, пока работоспособен хотя бы один её минимальный путь. В {table} приведены слагаемые формулы включений и исключений, в которых общий для нескольких путей элемент учтён один раз. Их сумма равна"
  "The system is down while one of its minimal cuts has failed. {table} lists the terms of inclusion and exclusion, in which a part that several cuts share counts once. They add up to":
    "Система неработоспособна, когда отказало хотя бы одно её минимальное сечение. В {table} приведены слагаемые формулы включений и исключений, в которых общий для нескольких сечений элемент учтён один раз. Их сумма равна"
  "The model is a Markov regenerative process: it regenerates in each state where all timers start afresh.":
    "Модель является марковским регенерирующим процессом: регенерация наступает в каждом состоянии, где все таймеры запускаются заново."
  "The mean contributions to {measure} of the periods that begin in these states are":
    "Средние вклады в {measure} периодов, начинающихся в этих состояниях, равны"
  "The reward {name} is the sum of the amounts in {table}.": "Доход {name} равен сумме величин, приведённых в {table}."
  "Terms of the reward {reward}": "Слагаемые дохода {reward}"
  "Between the jumps, the probabilities of the states in {table} follow the Kolmogorov equations.":
    "Между скачками вероятности состояний, приведённых в {table}, удовлетворяют уравнениям Колмогорова."
  "The transform is too long to show. Each root of its denominator gives one exponent.":
    "Изображение слишком громоздко, чтобы его приводить. Каждый корень его знаменателя даёт один показатель экспоненты."
  "Here {names} is as defined in {places}.": "Здесь {names} определено в {places}."
  "Here {names} are as defined in {places}.": "Здесь {names} определены в {places}."
  "{about} and {count} more": "{about} и ещё {count}"
  "Parameter of {about}": "Параметр: {about}"
  "‘{about}’": "«{about}»"
  "Rate {moves}": "Интенсивность перехода {moves}"
  "Mean time of the move {moves}": "Среднее время перехода {moves}"
  "Fixed delay {moves}": "Постоянная задержка перехода {moves}"
  "Probability of the move {moves}": "Вероятность перехода {moves}"
  "Enters the rate {moves}": "Входит в интенсивность перехода {moves}"
  "Enters the rate of {changes}": "Входит в интенсивность перехода {changes}"
  "Enters the definition of {names}": "Входит в определение {names}"
  "Parameter that no model uses": "Параметр, не входящий в модели"
  "Size of {about}": "Размер: {about}"
  "Failure rate of {about}": "Интенсивность отказов: {about}"
  "Mean time to failure of {about}": "Средняя наработка до отказа: {about}"
  "Repair rate of {about}": "Интенсивность восстановления: {about}"
  "Mean repair time of {about}": "Среднее время восстановления: {about}"
  "Failure rate in standby of {about}": "Интенсивность отказов в резерве: {about}"
  "Coverage of {about}": "Полнота контроля: {about}"
  "Recovery rate of {about}": "Интенсивность переключения: {about}"
  "Mean recovery time of {about}": "Среднее время переключения: {about}"
  "Rate of hidden failures of {about}": "Интенсивность скрытых отказов: {about}"
  "Test interval of {about}": "Период проверок: {about}"
  "Time of the first test of {about}": "Время первой проверки: {about}"
  "Partial test interval of {about}": "Период частичных проверок: {about}"
  "Coverage of a partial test of {about}": "Полнота частичной проверки: {about}"
  "Probability of working of {about}": "Вероятность работоспособности: {about}"
  "Probability of failure of {about}": "Вероятность отказа: {about}"
  "Number of units of {about}": "Число элементов: {about}"
  "Number of units needed of {about}": "Требуемое число элементов: {about}"
  "Number of repair crews of {about}": "Число ремонтных бригад: {about}"
  "Common-cause factor of {about}": "Доля отказов по общей причине: {about}"
  "Parameter of the time to failure of {about}": "Параметр наработки до отказа: {about}"
  "Parameter of the repair time of {about}": "Параметр времени восстановления: {about}"
  "from {start} to {end}": "из состояния {start} в состояние {end}"
  "Reciprocal of {name}": "Величина, обратная {name}"
  "{meaning} ({about})": "{meaning} ({about})"
  "Probability of moving from {start} to {end} rather than to {other}":
    "Вероятность перехода из состояния {start} в состояние {end}, а не {other}"
  "Parameter of the distribution {law}": "Параметр распределения {law}"
  "Rate of the distribution {law}": "Интенсивность распределения {law}"
  "Shape of the distribution {law}": "Параметр формы распределения {law}"
  "Scale of the distribution {law}": "Параметр масштаба распределения {law}"
  "Number of stages of {law}": "Число фаз распределения {law}"
  "This is the claim {name}.": "Это утверждение {name}."
  "The audit gives the others.": "Остальные приведены в разделе проверки."
  "The relative error at the given values is {error}.":
    "Относительная погрешность при заданных значениях равна {error}."
  "corrected": "исправлено"
  "{table} gives the verdicts.": "{table} содержит выводы."
  "Boxes mark where the two differ.": "Различия взяты в рамки."
  "Derived quantities": "Производные величины"
  "The model": "Модель"
  "Derivation": "Вывод"
  "Models of one structure": "Модели одинаковой структуры"
  "Long tables": "Длинные таблицы"
  "The model and its derivation refer to the rows of {table}.":
    "Описание модели и вывод ссылаются на строки этих таблиц: {table}."
  "Summary": "Основные выводы"
  "What matters: {about}": "Что определяет результат: {about}"
  "What matters": "Что определяет результат"
  "Transition probabilities": "Вероятности переходов"
  "To state: probability": "В состояние: вероятность"
  "A numbered triangle stands for the gate that has the same triangle at its side.":
    "Треугольник с номером заменяет логический элемент, рядом с которым стоит такой же треугольник."
  "A number after an ellipsis counts the inputs that are not drawn.":
    "Число после многоточия — количество не показанных входов."
  "Of the {total} gates, {omitted} are not drawn; a diamond marks where the tree is cut.":
    "Не показано логических элементов: {omitted} из {total}; места обрыва дерева отмечены ромбом."
  "The probabilities are in {table}.": "Вероятности приведены в {table}."
  "The tree continues in {figures}.": "Продолжение дерева приведено на {figures}."
  "Subtrees of the fault tree in {figure}": "Поддеревья дерева отказов, изображённого на {figure}"
  "Of the {count} claims, the audit {outcomes}.": "Из всех утверждений ({count}) проверка {outcomes}."
  "{about}: {outcome}": "{about}: {outcome}"
  "{measure} ({about})": "{measure} ({about})"
  "One slip is that {first}. The other is that {second}.":
    "Первая ошибка в том, что {first}. Вторая в том, что {second}."
  "None of the {count} claims holds.": "Ни одно из утверждений ({count}) не верно."
  "One claim was checked.": "Проверено одно утверждение."
  "proves {count}": "доказывает {count}"
  "refutes {count}": "опровергает {count}"
  "leaves {count} undecided": "оставляет без вывода {count}"
  "{what} holds only in the limit": "{what} выполняется лишь в пределе"
  "equation ({number})": "формула ({number})"
  "the stated value": "приведённое значение"
  "the approximation": "приближение"
  "the inequality": "неравенство"
  "the condition": "условие"
  "the ranking": "ранжирование"
  "the generator matrix": "матрица интенсивностей"
  "the system of equations": "система уравнений"
  "the formula": "формула"
  "{what} ({equation})": "{what} ({equation})"
  "The slip is that {slip}.": "Ошибка в том, что {slip}."
  "The claim holds.": "Утверждение верно."
  "All {count} claims hold.": "Все утверждения ({count}) верны."
  "{what} holds": "{what} подтверждается"
  "{what} does not hold": "{what} не подтверждается"
  "{what} could not be decided": "{what} остаётся без вывода"
  "It is {value}, not {number}.": "Должно быть {value}, а не {number}."
  "Its relative error reaches {error}.": "Относительная погрешность достигает {error}."
  "{figure} shows how the result changes with time.": "{figure} показывает, как результат меняется со временем."
  "{quantity} against {parameter}, with the other parameters fixed":
    "{quantity} в зависимости от {parameter} при неизменных остальных параметрах"
  "{change} takes it from {before} to {after}.": "{change} меняет результат с {before} до {after}."
  "To meet the requirement, {parameter} must fall from {present} to {value}.":
    "Чтобы выполнить требование, {parameter} нужно уменьшить с {present} до {value}."
  "No value of {parameter} in the range shown meets the requirement.":
    "Ни одно значение {parameter} в показанном диапазоне не удовлетворяет требованию."
  "Halving {parameter}": "Уменьшение {parameter} вдвое"
  "Doubling {parameter}": "Увеличение {parameter} вдвое"
  "The requirement holds until {parameter} rises from {present} to {value}.":
    "Требование выполняется, пока {parameter} не вырастет с {present} до {value}."
  "The requirement holds until {parameter} falls from {present} to {value}.":
    "Требование выполняется, пока {parameter} не уменьшится с {present} до {value}."
  "To meet the requirement, {parameter} must rise from {present} to {value}.":
    "Чтобы выполнить требование, {parameter} нужно увеличить с {present} до {value}."
  "The requirement is met over the whole range shown.": "Требование выполняется во всём показанном диапазоне."
  "Present value": "Текущее значение"
  "Repair crews": "Ремонтных бригад"
  "Rate from {start} to {end}": "Интенсивность перехода из {start} в {end}"
  "no limit": "без ограничений"
  "{about}: {quantity}": "{about}: {quantity}"
  "The leading way of failing ({way}) gives {share} {whole}.": "Главный путь отказа ({way}) даёт {share} {whole}."
  "Ways of failing": "Пути отказа"
  "The parameter that matters most is {names}: 1% more lowers {quantity} by about {change}%.":
    "Сильнее всего влияет параметр {names}: его рост на 1% уменьшает {quantity} примерно на {change}%."
  "over {number}%": "более {number}%"
  "under {number}%": "менее {number}%"
  "of the probability of being down": "вероятности неработоспособного состояния"
  "of all failures": "всех отказов"
  "of first failures": "первых отказов"
  "No one way of failing leads: several give about {share} {whole} each, such as {way}.":
    "Ни один путь отказа не преобладает: несколько дают примерно по {share} {whole}, например {way}."
  "{table} gives the share {whole} that is due to each way of failing.":
    "{table} даёт долю {whole}, приходящуюся на каждый путь отказа."
  "Ways of failing: {about}": "Пути отказа: {about}"
  "Several parameters ({count}) matter most, such as {name}: 1% more of one changes {quantity} by about {change}%.":
    "Сильнее всего влияют несколько параметров ({count}), например {name}: рост одного на 1% меняет {quantity} примерно на {change}%."
  "The parameters that matter most are {names}: 1% more of one changes {quantity} by about {change}%.":
    "Сильнее всего влияют параметры {names}: рост одного на 1% меняет {quantity} примерно на {change}%."
  "The parameter that matters most is {names}: 1% more raises {quantity} by about {change}%.":
    "Сильнее всего влияет параметр {names}: его рост на 1% увеличивает {quantity} примерно на {change}%."
  "{table} ranks the parameters by their effect on {quantity}.":
    "{table} упорядочивает параметры по влиянию на {quantity}."
  "The elasticity, found numerically, is the relative change of the result over that of the parameter.":
    "Эластичность, найденная численно, есть отношение относительного изменения результата к относительному изменению параметра."
  "Parameter": "Параметр"
  "Elasticity": "Эластичность"
  "Elasticities of {quantity}": "Эластичности {quantity}"
  "The ways are the minimal cut sets; where several have failed at once, the likeliest counts.":
    "Путями служат минимальные сечения; если отказали сразу несколько, засчитывается наиболее вероятное."
  "The first two together give {share}.": "Первые два вместе дают {share}."
  "complement of the {about}": "дополнение до единицы: {about}"
  "{symbol} ({about})": "{symbol} ({about})"
  "{symbol}": "{symbol}"
  "A probability near 1 is varied through its complement.": "Для вероятности, близкой к 1, изменяется её дополнение."
  "For the parameters left out it is at most {bound} in size.":
    "Для опущенных параметров она по модулю не превышает {bound}."
  "No elasticity was found for {names}, which may matter too.":
    "Для {names} эластичность не найдена, хотя влияние возможно."
  "all others ({count})": "все остальные ({count})"
  "The requirement “{about}” is met, at {value}.": "Требование «{about}» выполнено: значение равно {value}."
  "The requirement “{about}” is not met, at {value}.": "Требование «{about}» не выполнено: значение равно {value}."
  "{about}.": "{about}."
  "The exact result is": "Точный результат:"
  "At the given values a few terms carry the result, with an error of {error}:":
    "При заданных значениях результат определяют несколько членов, с погрешностью {error}:"
  "{error} in {measure}": "{error} для {measure}"
  "The exact form of {measure} is derived in {place}.": "Точное выражение для {measure} выведено отдельно ({place})."
  "The command {command} gives it in full.": "Полное выражение даёт команда {command}."
  "The exact form of {measure} has {size} characters, too many to print.":
    "Точное выражение для {measure} слишком длинно для печати (знаков: {size})."
  "The other models of this structure differ only as {table} shows, and are solved in the same way.":
    "Остальные модели этой структуры решаются так же; все их различия показывает {table}."
  "No closed form is given for {measure}, and a value needs those of all its parameters.":
    "Для {measure} нет выражения в замкнутой форме, а для вычисления нужны значения всех параметров."
  "The exact formula for {measure}, over {count} states, is too long as well.":
    "Слишком длинна и точная формула для {measure} (состояний: {count})."
  "An exact formula for {measure} would take in {count} states and fill many pages, so the value comes from solving the chain numerically.":
    "Точная формула для {measure} заняла бы много страниц (состояний: {count}), поэтому значение получено численным решением цепи."
  "No value is computed for {measure}, whose exact formula would take in {count} states and fill many pages.":
    "Значение {measure} не вычислено, а точная формула заняла бы много страниц (состояний: {count})."
  "With the failure frequency {frequency}, the long-run number of failures in a unit of time, the other measures are":
    "Через параметр потока отказов {frequency}, то есть установившееся число отказов в единицу времени, выражаются остальные показатели:"
  "Their exact results are": "Точные результаты для них:"
  "From the measures of the model follow": "Из показателей модели следует:"
  "The value of {measure} comes from a numerical solution.": "Значение {measure} получено численно."
  "It follows that": "Отсюда"
  "Its main terms are those of {place}.": "Главные члены приведены в {place}."
  "The transition matrix {matrix} has the entries in {table}, and zeros elsewhere.":
    "Ненулевые элементы матрицы переходов {matrix} приведены в {table}."
  "the system": "системы"
  "The results in {table} hold at the values of the parameters in {notation}.":
    "Результаты ({table}) получены при приведённых значениях параметров ({notation})."
  "{about} ({need} of {count} needed)": "{about} (требуется {need} из {count})"
  "The system is made up of {about}.": "В состав системы входят: {about}."
  "Mean unavailability (PFDavg)": "Средний коэффициент простоя (PFDavg)"
  "Failure frequency (PFH)": "Параметр потока отказов (PFH)"
  "The results are formulas in the symbols of {notation}.":
    "Результаты даны формулами; их обозначения поясняет {notation}."
  "Main results": "Основные результаты"
  "This report sets {count} models side by side.": "В отчёте сопоставлены модели (всего {count})."
  "This report sets these models side by side: {about}.": "В отчёте сопоставлены следующие модели: {about}."
  "The system is modelled by a Markov chain, whose states follow from rules.":
    "Систему описывает марковская цепь, состояния которой заданы правилами."
  "The system is modelled by a Markov chain that moves in steps.":
    "Систему описывает марковская цепь с дискретным временем."
  "The system has {count} like units, whose order matters.":
    "Система состоит из одинаковых элементов (всего {count}), порядок которых имеет значение."
  "The system is modelled by a fault tree with {count} basic events.":
    "Систему описывает дерево отказов (базовых событий: {count})."
  "The system is a group of {count} like units, of which {need} must work.":
    "Система представляет собой группу одинаковых элементов, в которой должны работать {need} из {count}."
  "The system is modelled by {count} components.": "Модель системы состоит из компонентов (всего {count})."
  "The results are those of {table}.": "Результаты содержит {table}."
  "Over the whole range of {x}, the best option is {best}.": "Во всём диапазоне {x} лучшим является вариант {best}."
  "The best option changes with {x}; at {values} it is {best}.":
    "Лучший вариант зависит от {x}; при {values} это {best}."
  "The best option changes with {x}.": "Лучший вариант зависит от {x}."
  "Subject of this report: {about}.": "Предмет отчёта: {about}."
  "Appendix {number}": "прил. {number}"
  "{table} lists the {count} components.": "Компоненты системы (всего их {count}) описаны в {table}."
  "Until it first fails, the system moves among the {count} up states of {table}. It {start}.":
    "До первого отказа система находится в работоспособных состояниях ({table}, всего их {count}); {start}."
  "The number of a state is that of its failed units.": "Номер состояния равен числу отказавших единиц."
  "Up states of {model}": "Работоспособные состояния модели {model}"
  "{units}; queue: {order}": "{units}; очередь: {order}"
  "{units}; {names} awaiting switch-over": "{units}; ожидание переключения: {names}"
  "Name": "Название"
  "the weight of state {i} against state {home} before the first failure":
    "вес состояния {i} относительно состояния {home} до первого отказа"
  "We reach {formula} through intermediate quantities, which {table} explains.":
    "Выразим {formula} через вспомогательные величины ({table})."
  "In turn,": "Последовательно находим"
  "{meaning}, and likewise {names}": "{meaning}; то же для {names}"
  "with {names} from {places}.": "где {names} — из {places}."
  "Rate {moves}, which enters other rates too":
    "Интенсивность перехода {moves}, которая входит и в другие интенсивности"
  "{figure} shows the states of the system and the transitions between them.":
    "Состояния системы и переходы между ними показаны на {figure}."
  "The system has {count} states, and is down in {names}.":
    "Число состояний системы равно {count}; неработоспособные из них: {names}."
