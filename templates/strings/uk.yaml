# Ukrainian. Each key under `phrases` is a template in the source; a translation keeps its {fields}.
units:
  ms: мс
  s: с
  min: хв
  h: год
  d: доба
  week: тижд
  month: міс
  year: рік
  years: років
  hours: год
  minutes: хв
  days: діб
  per: за
symbols:
  availability: K_г
  unavailability: K_п
  point_availability: K_г
  interval_availability: \bar{K}_г
  failure_frequency: \omega
  mttf: T_{сер}
  mut: T_о
  mdt: T_в
  mtbf: T_ц
phrases:
  "No closed form was found, so the value is numerical.":
    "Замкненої формули не знайдено, тому значення є чисельним."
  "numerical solution, with only the digits that are certain": "чисельний розв’язок, лише з достовірними цифрами"
  "In terms of the parameters,": "Через параметри це записується так:"
  "With {names}, this is": "З позначенням {names} маємо"
  "In place of a closed form, the numerical solution gives": "Замість замкненої формули чисельний розв’язок дає"
  "As a decimal number,": "У десятковому записі"
  "At the values of the parameters,": "За заданих значень параметрів"
  "At {values},": "За {values} маємо"
  "The formula agrees with the model solved at {sizes}.": "Формула збігається з розв’язком моделі за {sizes}."
  "The formula holds for {conditions}.": "Формула справедлива за {conditions}."
  "The mean time to failure from the initial state is": "Середній наробіток до відмови з початкового стану дорівнює"
  "The times from each state to the next are independent, so their variances add up:":
    "Тривалості переходів від кожного стану до наступного незалежні, тому їхні дисперсії додаються:"
  "By its definition,": "За означенням,"
  "The groups are independent, and each works while enough of its units do. Summing over their number gives":
    "Групи незалежні, і кожна працездатна, доки працює достатньо її елементів. Підсумовуючи за їх кількістю, дістанемо"
  "({items})": "({items})"
  "{names} = {points}": "{names} = {points}"
  "Component": "Компонент"
  "Meaning": "Зміст"
  "Units": "Елементів"
  "Needed": "Потрібно"
  "Failure rate": "Інтенсивність відмов"
  "Repair rate": "Інтенсивність відновлення"
  "Failure rate of a spare": "Інтенсивність відмов у резерві"
  "Coverage": "Ймовірність успішного перемикання"
  "Switch-over rate": "Інтенсивність перемикання"
  "Probability of working": "Ймовірність працездатності"
  "Probability of failure": "Ймовірність відмови"
  "Model": "Модель"
  "Components of {name}": "Компоненти моделі {name}"
  "Components fail independently of one another.": "Компоненти відмовляють незалежно один від одного."
  "A component whose probability depends on time stays failed once it has failed.":
    "Компонент, ймовірність якого залежить від часу, після відмови не відновлюється."
  "Nothing fails while the system is down.": "Поки система непрацездатна, відмов не буває."
  "Working units go on failing while the system is down.":
    "Працездатні елементи відмовляють і тоді, коли система непрацездатна."
  "All rates are constant, and everything works at the start.":
    "Усі інтенсивності сталі, і на початку всі елементи працездатні."
  "Each component": "Кожен компонент"
  "The network is up while every node is reached from {sources}.":
    "Мережа працездатна, доки кожен вузол досяжний з {sources}."
  "The network is up while the signal from {sources} reaches {sinks}.":
    "Мережа працездатна, доки сигнал від {sources} доходить до {sinks}."
  "Any one source will do.": "Достатньо будь-якого одного джерела."
  "A node takes any of its listed inputs that leads back to a source.":
    "Вузол використовує будь-який із перелічених входів, що веде до джерела."
  "A node takes the first of its listed inputs whose link and far node work; a timing loop is a failure.":
    "Вузол використовує перший із перелічених входів, лінія й дальній вузол якого працездатні; петля синхронізації є відмовою."
  "Each unit": "Кожен елемент"
  "Each active unit": "Кожен основний елемент"
  "{subject} is an independent copy of the model {model}.": "{subject} є незалежною копією моделі {model}."
  "{subject} works with probability {chance}.": "{subject} працездатний з ймовірністю {chance}."
  "{subject} has failed with probability {chance}.": "{subject} непрацездатний з ймовірністю {chance}."
  "{subject} fails at rate {rate} and is not repaired.":
    "{subject} відмовляє з інтенсивністю {rate} і не відновлюється."
  "{subject} fails at rate {failure} and is repaired at rate {repair}.":
    "{subject} відмовляє з інтенсивністю {failure} і відновлюється з інтенсивністю {repair}."
  "Spares are hot: they fail as active units do.":
    "Резерв навантажений: резервні елементи відмовляють так само, як основні."
  "Spares are cold: they do not fail while waiting.": "Резерв ненавантажений: у резерві елементи не відмовляють."
  "Spares are warm: they fail at rate {rate} while waiting.":
    "Резерв полегшений: у резерві елементи відмовляють з інтенсивністю {rate}."
  "A spare takes over from a failed active unit with probability {chance}.":
    "Резервний елемент заміщує основний, що відмовив, з ймовірністю {chance}."
  "Otherwise the group stays down.": "Інакше група залишається непрацездатною."
  "Otherwise the group is down until a switch-over at rate {rate}.":
    "Інакше група непрацездатна до перемикання, інтенсивність якого дорівнює {rate}."
  "the alpha-factor model with non-staggered testing": "моделлю альфа-фактора з одночасними перевірками"
  "the multiple Greek letter model": "моделлю грецьких літер"
  "the phi-factor model": "моделлю фі-фактора"
  "The share {share} of the failures of {members} has a common cause, which takes them all.":
    "Частка {share} відмов компонентів {members} має спільну причину, що виводить з ладу їх усі."
  "Common-cause failures of {members} follow {law}, with factors {factors}.":
    "Відмови компонентів {members} зі спільної причини описуються {law} з коефіцієнтами {factors}."
  "The long-run probabilities sum to one and satisfy the balance equations. They are solved exactly, by eliminating one state after another:":
    "Стаціонарні ймовірності в сумі дають одиницю й задовольняють рівняння балансу. Їх розв’язано точно, послідовним виключенням станів:"
  "In the long run the chain is never in these states:": "В усталеному режимі ланцюг не перебуває в цих станах:"
  "The chain ends in one of its closed classes. From the initial state, their probabilities are":
    "Зрештою ланцюг потрапляє в один із замкнених класів. З початкового стану їхні ймовірності такі:"
  "The chain ends in an absorbing state:": "Зрештою ланцюг потрапляє в поглинальний стан:"
  "Let {pi} be the long-run probability of state {i}. The flow out of each state equals the flow into it, and the probabilities have a known sum:":
    "Нехай {pi} — стаціонарна ймовірність стану {i}. Потік із кожного стану дорівнює потоку в нього, а сума ймовірностей відома:"
  "The balance equations give each probability in terms of {pi}:":
    "З рівнянь балансу виразимо кожну ймовірність через {pi}:"
  "Substituting these into {sum} gives": "Підставивши їх у {sum}, дістанемо"
  "The availability is the long-run probability of the up states:":
    "Коефіцієнт готовності — це стаціонарна ймовірність працездатних станів:"
  "The unavailability is the long-run probability of the down states:":
    "Коефіцієнт простою — це стаціонарна ймовірність непрацездатних станів:"
  "The long-run probability that was asked for is": "Шукана стаціонарна ймовірність дорівнює"
  "The failure frequency is the long-run flow from up states to down states:":
    "Параметр потоку відмов — це стаціонарний потік із працездатних станів у непрацездатні:"
  "The importance is taken at the time {time}, not in the long run.":
    "Значущість визначено в момент {time}, а не в усталеному режимі."
  "It is that of the component's own failure, without its common causes.":
    "Вона стосується власної відмови компонента, без спільних причин."
  "probabilities of independent parts, combined exactly by the structure":
    "ймовірності незалежних частин, точно поєднані за структурою"
  "As in Open-PSA, this is the probability at the mission time {time}.":
    "Як і в Open-PSA, це ймовірність наприкінці заданого часу роботи {time}."
  "Boolean algebra": "булева алгебра"
  "Block diagram of {name}": "Структурна схема надійності моделі {name}"
  "Fault tree of {name}": "Дерево відмов моделі {name}"
  "Routes from the sources of {name}, by their parts that can fail":
    "Маршрути від джерел мережі {name}; наведено частини, що можуть відмовити"
  "Sink": "Приймач"
  "Routes": "Маршрути"
  "Minimal cut sets of {name}": "Мінімальні перерізи моделі {name}"
  "Prime implicants of {name}": "Прості імпліканти моделі {name}"
  "Order": "Порядок"
  "Number": "Кількість"
  "Sets": "Множини"
  "{counted} A name in brackets is a common cause that fails all it lists.":
    "{counted} Назва у квадратних дужках — це спільна причина відмови всіх перелічених у ній компонентів."
  "Failed": "Відмов"
  "States": "Станів"
  "Up": "Працездатних"
  "Down": "Непрацездатних"
  "Probability": "Ймовірність"
  "Down states, by what has failed": "Непрацездатні стани за компонентами, що відмовили"
  "all": "усі"
  "States of {name} by number of failed components": "Стани моделі {name} за кількістю компонентів, що відмовили"
  "The components {names} are solved together, and enter as one unit, {unit}.":
    "Компоненти {names} розв’язано разом, і вони входять як один елемент {unit}."
  "The system fails when a unit fails while it is critical, so the failure frequency is":
    "Система відмовляє, коли відмовляє критичний на цей момент елемент, тому параметр потоку відмов дорівнює"
  "Splitting on the state of each shared unit in turn, and adding the disjoint cases, gives":
    "Розкладаючи по черзі за станом кожного спільного елемента й додаючи несумісні випадки, дістанемо"
  "The units are independent, so their probabilities combine as the structure does:":
    "Елементи незалежні, тому їхні ймовірності поєднуються відповідно до структури:"
  "Paths": "Шляхи"
  "Parts that must work": "Частини, що мають працювати"
  "Term": "Доданок"
  "Cuts": "Перерізи"
  "Parts that must fail": "Частини, що мають відмовити"
  "Inclusion and exclusion for {name}, term by term": "Доданки формули включень і виключень для моделі {name}"
  "These sets share no part, so the same follows from their independence:":
    "Ці множини не мають спільних частин, тому те саме випливає з їх незалежності:"
  "Taking these sets as independent, although they overlap, overestimates that probability:":
    "Якщо вважати ці множини незалежними, хоча вони перетинаються, ймовірність буде завищено:"
  "Birnbaum's importance is the probability that the component is critical:":
    "Значущість за Бірнбаумом — це ймовірність того, що компонент критичний:"
  "Criticality is the probability that the component is critical and has failed, given that the system is down:":
    "Критичність — це ймовірність того, що компонент критичний і відмовив, за умови непрацездатності системи:"
  "Fussell-Vesely importance is the probability that a minimal cut set with the component has failed, given that the system is down:":
    "Значущість за Фусселом — Веселі є ймовірністю відмови мінімального перерізу з цим компонентом за умови непрацездатності системи:"
  "Risk achievement worth is the factor by which the component's failure raises the risk:":
    "Коефіцієнт підвищення ризику показує, у скільки разів відмова компонента збільшує ризик:"
  "Risk reduction worth is the factor by which a perfect component lowers the risk:":
    "Коефіцієнт зниження ризику показує, у скільки разів безвідмовний компонент зменшує ризик:"
  "Let {down} be the probability that the system is down, {failed} the same if {name} has failed, and {working} if it works.":
    "Нехай {down} — ймовірність непрацездатності системи, {failed} — вона ж, якщо {name} відмовив, а {working} — якщо він працездатний."
  "Let {down} be the probability that the system is down, and {cut} that a minimal cut set with {name} has failed.":
    "Нехай {down} — ймовірність непрацездатності системи, а {cut} — ймовірність відмови мінімального перерізу, що містить {name}."
  "{name} itself has failed with probability {chance}.":
    "Сам компонент {name} непрацездатний з ймовірністю {chance}."
  "The cases of {names} are taken one by one, and their results weighted by their probabilities:":
    "Стани компонентів {names} розглянуто по черзі, а результати зважено за їхніми ймовірностями:"
  "the law of total probability, with each case solved exactly":
    "формула повної ймовірності з точним розв’язком кожного випадку"
  "Failure is not certain.": "Відмова не є неминучою."
  "Nothing in this model changes with time, so if it works at the start it never fails.":
    "У цій моделі ніщо не змінюється з часом, тому працездатна на початку система ніколи не відмовляє."
  "The mean times from each number of failed units to the next add up to":
    "Середні тривалості переходів від кожної кількості відмов до наступної в сумі дають"
  "sum of the passage times of a birth-death process": "сума тривалостей переходів процесу загибелі й розмноження"
  "The number of working members of a hot group is binomial.":
    "Кількість працездатних елементів групи з навантаженим резервом має біномний розподіл."
  "The index {index} stands for {event}.": "Індекс {index} позначає {event}."
  "In the long run, a unit fails with the frequency": "В усталеному режимі елемент відмовляє з частотою"
  "A unit has failed with probability": "Елемент непрацездатний з ймовірністю"
  "A unit works with probability": "Елемент працездатний з ймовірністю"
  "A unit fails within the time {time} with probability": "Елемент відмовляє за час {time} з ймовірністю"
  "A unit lasts for the time {time} with probability":
    "Елемент безвідмовно працює протягом часу {time} з ймовірністю"
  "They are solved exactly, by eliminating one state after another. The intermediate formulas are too long to show.":
    "Їх розв’язано точно, послідовним виключенням станів. Проміжні формули задовгі, щоб їх наводити."
  "States of {model}": "Стани моделі {model}"
  "State diagram of {model}. Down states are shaded.": "Граф станів моделі {model}. Непрацездатні стани затінено."
  "The generator matrix holds the rate from state {i} to state {j} in row {i} and column {j}:":
    "Матриця інтенсивностей містить інтенсивність переходу зі стану {i} у стан {j} в рядку {i} та стовпці {j}:"
  "State": "Стан"
  "Failed units": "Елементи, що відмовили"
  "Like states": "Подібних станів"
  "{units}; inside: {states}": "{units}; усередині: {states}"
  "down": "непрацездатна"
  "up": "працездатна"
  "System": "Система"
  "{units}; awaiting switch-over": "{units}; очікування перемикання"
  "none": "немає"
  "the logarithmic derivative of the reliability": "логарифмічна похідна ймовірності безвідмовної роботи"
  "integration over time, term by term": "почленне інтегрування за часом"
  "Failure is not certain: the probability of ever failing is {chance}.":
    "Відмова не є неминучою: ймовірність того, що вона колись станеться, дорівнює {chance}."
  "Multiplied out, this is": "Після розкриття дужок маємо"
  "The mean time to failure is the area under the reliability:":
    "Середній наробіток до відмови — це площа під кривою ймовірності безвідмовної роботи:"
  "The variance of the time to failure is its second moment less the square of its mean:":
    "Дисперсія наробітку до відмови дорівнює його другому моменту мінус квадрат середнього:"
  "Each term is integrated by the rule": "Кожен доданок інтегруємо за правилом"
  "For any size the model is a birth-death chain. State {j} leads to the next at the rate {birth} and to the one before at the rate {death}, and the first down state is {first}.":
    "За будь-якого розміру модель є процесом загибелі й розмноження. Зі стану {j} перехід у наступний має інтенсивність {birth}, у попередній — {death}; перший непрацездатний стан — {first}."
  "Out of a down state, the rate to the next is {rate} instead.":
    "З непрацездатного стану інтенсивність переходу в наступний дорівнює {rate}."
  "In the long run the flows between neighbouring states balance, so the probability of a state is in proportion to its weight:":
    "В усталеному режимі потоки між сусідніми станами врівноважені, тому ймовірність стану пропорційна його вазі:"
  "Each state is given a weight:": "Кожному стану надамо вагу:"
  "Let {tau} be the mean time from state {j} to the next. The first-passage equations and their solution are":
    "Нехай {tau} — середній час переходу зі стану {j} в наступний. Рівняння для часу першого досягнення та їх розв’язок такі:"
  "The mean time to failure is the sum of the mean times to pass from each state to the next:":
    "Середній наробіток до відмови є сумою середніх тривалостей переходів від кожного стану до наступного:"
  "The flows between neighbouring states balance, so each state's probability is a product:":
    "Потоки між сусідніми станами врівноважені, тому ймовірність кожного стану є добутком:"
  "It is a birth-death chain. State {i} leads to the next at rate {birth} and to the one before at rate {death}.":
    "Це процес загибелі й розмноження. Зі стану {i} перехід у наступний має інтенсивність {birth}, у попередній — {death}."
  "product form of a birth-death chain": "мультиплікативна форма процесу загибелі й розмноження"
  "first-passage equations of a Markov chain, solved exactly":
    "точний розв’язок рівнянь для часу першого досягнення в ланцюзі Маркова"
  "balance equations of a Markov chain, solved exactly": "точний розв’язок рівнянь балансу ланцюга Маркова"
  "The chain has more than one closed class of states, so the result depends on the initial state.":
    "Ланцюг має кілька замкнених класів станів, тому результат залежить від початкового стану."
  "The mean up time is the availability over the failure frequency:":
    "Середній наробіток на відмову — це відношення коефіцієнта готовності до параметра потоку відмов:"
  "The mean down time is the unavailability over the failure frequency:":
    "Середній час простою — це відношення коефіцієнта простою до параметра потоку відмов:"
  "The mean time between failures, one up time and one down time, is":
    "Середній час між відмовами, що охоплює один період роботи й один простій, дорівнює"
  "Here {x} is varied through {symbol}, at fixed {fixed}.": "Тут {x} змінюється через {symbol} за сталих {fixed}."
  "The elasticity is the relative change of the result for a small relative change of {x}:":
    "Еластичність — це відносна зміна результату за малої відносної зміни {x}:"
  "Differentiating with respect to {x} gives": "Диференціюючи за {x}, дістанемо"
  "As {x} tends to 0, the leading term is": "Коли {x} прямує до 0, головний член дорівнює"
  "As {x} tends to 0, the first terms of the series are": "Коли {x} прямує до 0, перші члени ряду такі:"
  "This is an approximation for small {x}.": "Це наближення для малих {x}."
  "It was checked against the leading terms at small sizes.": "Його звірено з головними членами за малих розмірів."
  "At the given values its relative error is {error}.":
    "За заданих значень його відносна похибка становить {error}."
  "The second moments solve the same equations with {twice} in place of 1. The variance of the time to failure is the second moment less the square of the mean:":
    "Другі моменти задовольняють ті самі рівняння з {twice} замість 1. Дисперсія наробітку до відмови дорівнює другому моменту мінус квадрат середнього:"
  "The chain can reach up states from which it never fails. The probability of ever failing is":
    "Ланцюг може потрапити в працездатні стани, з яких відмова неможлива. Ймовірність того, що відмова колись станеться, дорівнює"
  "A down state can be reached from every state that the chain visits, so failure is certain:":
    "Непрацездатний стан досяжний з кожного стану, в якому буває ланцюг, тому відмова неминуча:"
  "Since failure is not certain,": "Оскільки відмова не є неминучою,"
  "Let {block} be the block of the generator for the up states ({size} × {size}). The mean times to failure satisfy the first-passage equations, which are solved exactly, by eliminating one state after another:":
    "Нехай {block} — блок матриці інтенсивностей для працездатних станів ({size} × {size}). Середні наробітки до відмови задовольняють рівняння для часу першого досягнення, які розв’язано точно, послідовним виключенням станів:"
  "Let {mean} be the mean time from up state {i} to the first down state. It is the mean stay in {i} plus the mean time from the next state, which gives the first-passage equations":
    "Нехай {mean} — середній час від працездатного стану {i} до першого непрацездатного. Він дорівнює середньому часу перебування в стані {i} плюс середній час від наступного стану, звідки маємо рівняння"
  "Eliminating the unknowns one by one, from the last, leaves":
    "Виключаючи невідомі по одному, починаючи з останнього, дістанемо"
  "The solution is": "Розв’язок має вигляд"
  "embedded chain and mean sojourn times of a semi-Markov process, solved exactly":
    "точний розв’язок за вкладеним ланцюгом і середніми часами перебування напівмарковського процесу"
  "Fixed delays race, and the embedded chain is solved for each way in which that can end.":
    "Фіксовані затримки конкурують, і вкладений ланцюг розв’язано для кожного можливого результату."
  "For {conditions} the result is {name}.": "За {conditions} результат дорівнює {name}."
  "Each is multiplied by a factor that is 1 in its case and 0 in the others:":
    "Кожен помножено на множник, що дорівнює 1 у своєму випадку та 0 в інших:"
  "It is given by the probabilities of its jumps and by the mean sojourn time in each state.":
    "Його задано ймовірностями переходів і середнім часом перебування в кожному стані."
  "The transitions out of a state race, and every clock restarts when a state is entered.":
    "Переходи зі стану конкурують, і після входу в стан усі відліки часу починаються заново."
  "The model is a semi-Markov process.": "Модель є напівмарковським процесом."
  "Where rates {rate} with the sum {total} race a delay {delay}, the delay wins with probability {lasts}, a rate wins with probability {wins}, and the mean sojourn time is {mean}.":
    "Якщо інтенсивності {rate} із сумою {total} конкурують із затримкою {delay}, то затримка спрацьовує першою з ймовірністю {lasts}, перехід з інтенсивністю — з ймовірністю {wins}, а середній час перебування дорівнює {mean}."
  "The jump probabilities {jumps} form the matrix of the embedded chain:":
    "Ймовірності переходів {jumps} утворюють матрицю вкладеного ланцюга:"
  "The mean sojourn times are": "Середні часи перебування дорівнюють"
  "In the embedded chain, the probability of ever reaching a down state is":
    "У вкладеному ланцюзі ймовірність колись досягти непрацездатного стану дорівнює"
  "Let {mean} be the mean time from entering up state {i} to the first down state. It is the mean sojourn time in {i} plus the mean time from the next state. With the block {block} of the embedded chain and the mean sojourn times {stays} of the up states,":
    "Нехай {mean} — середній час від входу в працездатний стан {i} до першого непрацездатного. Він дорівнює середньому часу перебування в стані {i} плюс середній час від наступного стану. Для блока {block} вкладеного ланцюга й середніх часів перебування {stays} у працездатних станах маємо"
  "Row by row, this is": "У розгорнутому вигляді"
  "The second moments solve the same equations with another right-hand side: the mean square of the sojourn time, plus twice its mean product with the time that follows. Taking away the square of the mean gives the variance:":
    "Другі моменти задовольняють ті самі рівняння з іншою правою частиною: середнім квадратом часу перебування плюс його подвоєний середній добуток на подальший час. Віднявши квадрат середнього, дістанемо дисперсію:"
  "Within a closed class of states, the shares {visits} of the visits sum to one and are kept by the embedded chain. The long-run probability {pi} of a state is in proportion to {weight}.":
    "У замкненому класі станів частки відвідувань {visits} у сумі дають одиницю й зберігаються вкладеним ланцюгом. Стаціонарна ймовірність стану {pi} пропорційна {weight}."
  "Weighting the visits with the mean sojourn times gives":
    "Зваживши відвідування середніми часами перебування, дістанемо"
  "Kolmogorov equations of a Markov chain, solved exactly by the Laplace transform":
    "точний розв’язок рівнянь Колмогорова перетворенням Лапласа"
  "Where {radicand} is negative, {exponents} are complex, and the formula still gives the real result.":
    "Якщо вираз {radicand} від’ємний, то {exponents} комплексні, але формула все одно дає дійсний результат."
  "Where {radicand} is positive, {frequency} is imaginary, and the formula still gives the real result.":
    "Якщо вираз {radicand} додатний, то величина {frequency} уявна, але формула все одно дає дійсний результат."
  "Where exponents coincide, the formula stands for its limit. Values take that into account.":
    "Якщо показники збігаються, формулу слід розуміти як її границю. У значеннях це враховано."
  "Where {cases}, the formula stands for its limit. Values take that into account.":
    "За {cases} формулу слід розуміти як її границю. У значеннях це враховано."
  "Inverting term by term gives the reliability:": "Почленне обернення дає ймовірність безвідмовної роботи:"
  "Inverting term by term gives the point availability:": "Почленне обернення дає функцію готовності:"
  "Inverting term by term gives the probability that was asked for:": "Почленне обернення дає шукану ймовірність:"
  "The unreliability is its complement:": "Ймовірність відмови доповнює її до одиниці:"
  "The hazard rate is the density of the time to failure over the reliability:":
    "Інтенсивність відмов системи — це відношення щільності наробітку до відмови до ймовірності безвідмовної роботи:"
  "The interval availability is its mean up to the time {t}:":
    "Середній коефіцієнт готовності — це її середнє до моменту {t}:"
  "Let {probability} be the probability of state {i} at the time {t}.":
    "Нехай {probability} — ймовірність стану {i} в момент {t}."
  "Only the first failure counts, so the down states are made absorbing and the up states suffice.":
    "Важлива лише перша відмова, тому непрацездатні стани вважаємо поглинальними й розглядаємо тільки працездатні."
  "Their Laplace transforms form a row {image}. With the initial probabilities {start} and the generator {generator} of these states, the Kolmogorov equations become the linear system below, which is solved exactly, by eliminating one state after another:":
    "Їхні зображення за Лапласом утворюють рядок {image}. З початковими ймовірностями {start} і матрицею інтенсивностей {generator} цих станів рівняння Колмогорова стають лінійною системою, яку розв’язано точно, послідовним виключенням станів:"
  "The Laplace transform turns a derivative into {rule}. With the initial probabilities this gives":
    "Перетворення Лапласа переводить похідну в {rule}. З урахуванням початкових ймовірностей маємо"
  "The Kolmogorov equations are": "Рівняння Колмогорова мають вигляд"
  "The transform of {measure} is": "Зображення функції {measure} має вигляд"
  "In partial fractions,": "Розклад на прості дроби дає"
  "The exponents are the roots of its denominator.": "Показники є коренями його знаменника."
  "The exponents are the roots of its denominator: {roots}.": "Показники є коренями його знаменника: {roots}."
  "An irreducible factor of higher degree contributes the sum of the residues of {summand} at its roots.":
    "Незвідний множник вищого степеня дає суму лишків функції {summand} у своїх коренях."
  "A pair of complex roots gives a damped oscillation.": "Пара комплексних коренів дає згасні коливання."
  "Here": "Тут"
  "These options are equal throughout the range: {names}.": "Ці варіанти рівноцінні в усьому діапазоні: {names}."
  "At {point} these options are equal but do not cross: {names}.":
    "За {point} ці варіанти рівноцінні, але їхні криві не перетинаються: {names}."
  "At {point} the order changes through a pole, not a crossing.":
    "За {point} порядок змінюється через полюс, а не через перетин."
  "The points are exact: they come from the real roots of polynomials.":
    "Точки знайдено точно, як дійсні корені многочленів."
  "The points are numerical: they were isolated in ball arithmetic, which certifies their digits.":
    "Точки знайдено чисельно, в інтервальній арифметиці, що гарантує їхні цифри."
  "The parameter is a whole number, and its values were solved one by one.":
    "Параметр цілочисельний, і його значення розглянуто по одному."
  "The outcome depends on {name}, which has no value.": "Результат залежить від {name}, значення якого не задано."
  "Every requirement is met.": "Усі вимоги виконано."
  "Not every requirement is met.": "Виконано не всі вимоги."
  "No option meets every requirement.": "Жоден варіант не відповідає всім вимогам."
  "Every requirement is met by: {names}.": "Усім вимогам відповідають: {names}."
  "The cheapest option that meets every requirement is {name}.":
    "Найдешевший варіант, що відповідає всім вимогам, — {name}."
  "These options meet every requirement at the same least cost: {names}.":
    "Ці варіанти відповідають усім вимогам за однакової найменшої вартості: {names}."
  "first at {point}": "уперше за {point}"
  "for no {name} from {low} to {high}": "за жодного {name} від {low} до {high}"
  "for every {name} from {low} to {high}": "за будь-якого {name} від {low} до {high}"
  "only at {point}": "лише за {point}"
  "for {condition}": "за {condition}"
  "{cases}, and for {condition}": "{cases}, а також за {condition}"
  "{first} and {second}": "{first} і {second}"
  "The map is sampled at {columns} × {rows} points; a region smaller than a cell can be missed.":
    "Карту побудовано на сітці {columns} × {rows}; область, меншу за комірку, може бути пропущено."
  "Audit": "Перевірка"
  "Notation": "Позначення"
  "Comparison": "Порівняння"
  "Requirements": "Вимоги"
  "the formula in the file {file}": "формула у файлі {file}"
  "An equation that is too long to print is in the file {file}.":
    "Задовге для друку рівняння наведено у файлі {file}."
  "a ratio of polynomials (terms: {above} and {below})": "відношення многочленів (доданків: {above} і {below})"
  "a long formula (characters: {size})": "довга формула (символів: {size})"
  "Here {name} is {size}, which is written out in the file {file}.":
    "Тут {name} — {size}; повний запис наведено у файлі {file}."
  "All are from {source}": "Джерело всіх тверджень: {source}"
  "Claim": "Твердження"
  "Source": "Джерело"
  "Subject": "Предмет"
  "Verdict": "Висновок"
  "Relative error": "Відносна похибка"
  "Verdicts": "Висновки перевірки"
  "Notes on the claims that hold:": "Примітки до правильних тверджень:"
  "holds": "правильне"
  "fails": "хибне"
  "undecided": "не з’ясовано"
  "inequality": "нерівність"
  "ranking": "ранжування"
  "generator matrix": "матриця інтенсивностей"
  "Kolmogorov equations": "рівняння Колмогорова"
  "formula": "формула"
  "Source: {source}": "Джерело: {source}"
  "It is shown at {values}.": "Його показано за {values}."
  "Proved for {members}.": "Доведено для {members}."
  "Refuted for {members}.": "Спростовано для {members}."
  "printed": "надруковано"
  "claimed": "заявлено"
  "derived": "виведено"
  "see {file}": "див. {file}"
  "{about} up to {end}": "{about} до {end}"
  "{table} shows both rankings, best first.": "Обидва ранжування, від найкращого варіанта, наведено в {table}."
  "Interval": "Інтервал"
  "As printed": "Надруковано"
  "As derived": "Виведено"
  "Rankings of the claim {name}": "Ранжування у твердженні {name}"
  "{figure} shows {quantity} against {parameter}.": "На {figure} показано залежність {quantity} від {parameter}."
  "{table} ranks the options along {parameter}.": "У {table} варіанти впорядковано залежно від {parameter}."
  "Lower is better.": "Менше значення краще."
  "Here {values}.": "Тут {values}."
  "{figure} shows their curves.": "Їхні криві показано на {figure}."
  "{figure} shows which is best as {parameter} varies too.":
    "На {figure} показано найкращий варіант, коли змінюється ще й {parameter}."
  "From {parameter}": "{parameter} від"
  "To {parameter}": "{parameter} до"
  "Order, best first": "Порядок, від найкращого"
  "Ranking along {parameter}": "Ранжування залежно від {parameter}"
  "The best option over {x} and {y}.": "Найкращий варіант залежно від {x} і {y}."
  "Crossovers with a short closed form: {points}.": "Точки перетину з коротким точним записом: {points}."
  "The options against {parameter}.": "Варіанти залежно від {parameter}."
  "Dots mark the crossovers.": "Точками позначено перетини."
  "Solving the model gives": "Розв’язавши модель, дістанемо"
  "Sources have a double ring, and sinks are shaded.": "Джерела обведено подвійним колом, а приймачі затінено."
  "System is down": "Відмова системи"
  "after {delay}": "через {delay}"
  "The rates are in {table}.": "Інтенсивності наведено в {table}."
  "Transition rates": "Інтенсивності переходів"
  "From state": "Зі стану"
  "To state: rate": "У стан: інтенсивність"
  "{figure} ranks the components by criticality, and {table} gives all their importance measures.":
    "На {figure} компоненти впорядковано за критичністю, а в {table} наведено всі показники їх значущості."
  "Only the first {shown} of {count} are shown.": "Показано лише перші {shown} із {count}."
  "Importance of the components of {model}.": "Значущість компонентів моделі {model}."
  "Importance measures of {model}": "Показники значущості для моделі {model}"
  "The weakest part is {name}.": "Найслабша ланка — {name}."
  "All parts are equally critical.": "Усі частини однаково критичні."
  "Several parts ({count}) are equally the weakest, among them {names}.":
    "Найслабших ланок кілька ({count}), серед них {names}."
  "The weakest parts, equally critical, are {names}.": "Найслабші, однаково критичні ланки — {names}."
  "The Birnbaum importance {birnbaum} is the probability that the system is down given that the component has failed, less that given that it works. The criticality {criticality} is {birnbaum} times the probability that the component has failed, over the probability that the system is down. The Fussell–Vesely importance {fussell_vesely} is the probability that some minimal cut set with the component in it has failed, over the probability that the system is down. That last probability is multiplied by {raw} if the component has failed, and divided by {rrw} if it never fails.":
    "Значущість за Бірнбаумом {birnbaum} — це різниця ймовірностей непрацездатності системи за умови, що компонент відмовив, і за умови, що він працездатний. Критичність {criticality} — це добуток {birnbaum} на ймовірність відмови компонента, поділений на ймовірність непрацездатності системи. Значущість за Фусселом — Веселі {fussell_vesely} є відношенням ймовірності відмови хоча б одного мінімального перерізу з цим компонентом до ймовірності непрацездатності системи. Остання ймовірність множиться на {raw}, якщо компонент відмовив, і ділиться на {rrw}, якщо він безвідмовний."
  "Structure of {model}": "Структура моделі {model}"
  "Symbol": "Символ"
  "Value": "Значення"
  "Unit": "Одиниця"
  "Notation (the first {shown} of {count} parameters)": "Позначення (параметрів показано {shown} із {count})"
  "Fixed delay": "Фіксована затримка"
  "Time": "Час"
  "{quantity} against {parameter}": "{quantity} залежно від {parameter}"
  "no closed form": "замкненої формули немає"
  "{table} sets each value against its requirement.": "У {table} кожне значення зіставлено з вимогою."
  "{table} sums up the outcome.": "Підсумок наведено в {table}."
  "Option": "Варіант"
  "Requirement": "Вимога"
  "Margin": "Запас"
  "Met": "Виконано"
  "When it is met": "Коли виконується"
  "Cost": "Вартість"
  "All met now": "Зараз виконано всі"
  "When all are met": "Коли виконуються всі"
  "The outcome in summary": "Підсумок"
  "yes": "так"
  "no": "ні"
  "Downtime per year": "Простій за рік"
  "Measure": "Показник"
  "Results": "Результати"
  "Quantity": "Величина"
  "Formula": "Формула"
  "The generator matrix {matrix} has the entries in {table} off its diagonal, and each of its rows sums to zero.":
    "Позадіагональні елементи матриці інтенсивностей {matrix} наведено в {table}; сума кожного її рядка дорівнює нулю."
  "Availability": "Коефіцієнт готовності"
  "Unavailability": "Коефіцієнт простою"
  "State probability": "Ймовірність стану"
  "Point availability": "Функція готовності"
  "Interval availability": "Середній коефіцієнт готовності"
  "Reliability": "Ймовірність безвідмовної роботи"
  "Unreliability": "Ймовірність відмови"
  "Hazard rate": "Інтенсивність відмов системи"
  "Mean time to failure": "Середній наробіток до відмови"
  "Variance of the time to failure": "Дисперсія наробітку до відмови"
  "Probability of ever failing": "Ймовірність відмови за необмежений час"
  "Failure frequency": "Параметр потоку відмов"
  "Mean up time": "Середній наробіток на відмову"
  "Mean down time": "Середній час простою"
  "Mean time between failures": "Середній час між відмовами"
  "Birnbaum importance": "Значущість за Бірнбаумом"
  "Criticality importance": "Критичність"
  "Fussell–Vesely importance": "Значущість за Фусселом — Веселі"
  "Risk achievement worth": "Коефіцієнт підвищення ризику"
  "Risk reduction worth": "Коефіцієнт зниження ризику"
  "Table {number}": "табл. {number}"
  "Figure {number}": "рис. {number}"
  "Section {number}": "розд. {number}"
  "Abstract": "Анотація"
  "Table": "Таблиця"
  "Figure": "Рисунок"
  "Sources": "Список джерел"
  "continued": "продовження"
  "It could not be worked out: {cause}.": "Обчислити не вдалося: {cause}."
  "The leading terms of the two sides could not be established.": "Головні члени обох частин встановити не вдалося."
  "Both sides have the same leading term as {small} tends to 0.":
    "Обидві частини мають однаковий головний член, коли {small} прямує до 0."
  "The leading terms agree wherever they were tried, but no proof was found.":
    "Головні члени збігаються в усіх перевірених точках, але доведення не знайдено."
  "As {small} tends to 0, the ratio of the two sides goes as {ratio}, and not to 1.":
    "Коли {small} прямує до 0, відношення частин поводиться як {ratio}, а не прямує до 1."
  "Only the limit {term} is right: the first correction to it is {correct}, not {printed}.":
    "Правильна лише границя {term}: перша поправка до неї дорівнює {correct}, а не {printed}."
  "The two conditions have the same decision diagram.": "Обидві умови мають однакову діаграму рішень."
  "When {state}, the printed condition is true, and the model's is false.":
    "За {state} надрукована умова істинна, а умова моделі хибна."
  "When {state}, the printed condition is false, and the model's is true.":
    "За {state} надрукована умова хибна, а умова моделі істинна."
  "The two conditions differ in a state of the components.": "Умови різняться в одному зі станів компонентів."
  "It holds if each name is read the other way: as failed for working, and as working for failed.":
    "Твердження правильне, якщо кожну назву читати навпаки: відмову як працездатність, а працездатність як відмову."
  "It is the negation of the right condition.": "Це заперечення правильної умови."
  "It is right for {other}.": "Твердження правильне для {other}."
  "One edit repairs it: write {new} for {old}.": "Достатньо одного виправлення: записати {new} замість {old}."
  "The dimensions are wrong: the formula combines quantities of unlike dimension.":
    "Розмірність хибна: формула поєднує величини різної розмірності."
  "The dimensions are wrong: the formula is a pure number, but the measure is in {unit}.":
    "Розмірність хибна: формула безрозмірна, а одиниця показника — {unit}."
  "The dimensions are wrong: the formula is in {unit}, but the measure is a pure number.":
    "Розмірність хибна: одиниця формули — {unit}, а показник безрозмірний."
  "The dimensions are wrong: the formula is in {unit}, but the measure is in {units}.":
    "Розмірність хибна: одиниця формули — {unit}, а показника — {units}."
  "the sign of {old} should be reversed": "знак {old} слід змінити на протилежний"
  "{old} should be left out": "{old} слід вилучити"
  "the lower limit {old} should be {new}": "нижня межа має бути {new}, а не {old}"
  "the upper limit {old} should be {new}": "верхня межа має бути {new}, а не {old}"
  "a coefficient is wrong: {old} should be {new}": "хибний коефіцієнт: замість {old} має бути {new}"
  "an exponent is wrong: {old} should be {new}": "хибний показник степеня: замість {old} має бути {new}"
  "an index is wrong: {old} should be {new}": "хибний індекс: замість {old} має бути {new}"
  "a symbol is wrong: {old} should be {new}": "хибний символ: замість {old} має бути {new}"
  "It is right only to first order, as {small} tends to 0.":
    "Формула правильна лише в першому наближенні, коли {small} прямує до 0."
  "It is right only to first order, as failures become rare.":
    "Формула правильна лише в першому наближенні, коли відмови рідкісні."
  "The printed chain has {printed} states and the model's has {derived}, so they cannot be compared.":
    "Кількість станів надрукованого ланцюга — {printed}, а моделі — {derived}, тому порівняти їх неможливо."
  "Each printed rate minus the model's cancels to zero.":
    "Різниця кожної надрукованої інтенсивності та інтенсивності моделі скорочується до нуля."
  "It is the model's generator in the transposed form, whose columns sum to zero.":
    "Це транспонована матриця інтенсивностей моделі, сума кожного стовпця якої дорівнює нулю."
  "It is right if the paper's states are, in order: {states}. If they are, list them under 'states'.":
    "Твердження правильне, якщо стани у статті мають такий порядок: {states}. У такому разі перелічіть їх у ключі states."
  "The paper may number its states differently. List them under 'states'.":
    "Можливо, у статті стани пронумеровано інакше. Перелічіть їх у ключі states."
  "It is right for the chain that stops in its down states.":
    "Твердження правильне для ланцюга з поглинальними непрацездатними станами."
  "It is right for the chain that is repaired from its down states.":
    "Твердження правильне для ланцюга з відновленням із непрацездатних станів."
  "The entry from state {source} to state {target} is printed as {printed}, and should be {correct}.":
    "Елемент для переходу зі стану {source} у стан {target} надруковано як {printed}, а має бути {correct}."
  "The digits are right but were cut off, not rounded.": "Цифри правильні, але число обрізано, а не округлено."
  "It is right when rounded to this many significant digits: {count}.":
    "Число правильне після округлення до такої кількості значущих цифр: {count}."
  "One edit repairs it; {edit}. That gives {result}.": "Достатньо одного виправлення; {edit}. Тоді маємо {result}."
  "Two edits repair it; {first}; and {second}. That gives {result}.":
    "Достатньо двох виправлень; {first}; {second}. Тоді маємо {result}."
  "The claim is refuted by a counterexample.": "Твердження спростовано контрприкладом."
  "No point was found at which the printed formula and the model both have a real value.":
    "Не знайдено точки, в якій і надрукована формула, і модель мають дійсне значення."
  "The model has no closed form. The values agree wherever they were tried, which proves nothing.":
    "Модель не має замкненої формули. Значення збігаються в усіх перевірених точках, але це нічого не доводить."
  "No proof was found for all {sizes}. List the values to prove under 'for'.":
    "Доведення для всіх {sizes} не знайдено. Перелічіть потрібні значення в ключі for."
  "The values agree wherever they were tried, but no exact argument was found.":
    "Значення збігаються в усіх перевірених точках, але точного доведення не знайдено."
  "The claim gives {claimed}, and the model gives {correct}.": "Твердження дає {claimed}, а модель — {correct}."
  "At {point} the claim gives {claimed}, and the model gives {correct}.":
    "За {point} твердження дає {claimed}, а модель — {correct}."
  "The value is more than half a unit of the last printed digit away.":
    "Значення відрізняється більш ніж на половину одиниці останнього надрукованого розряду."
  "The value is too close to halfway between two printed numbers to tell which is right.":
    "Значення надто близьке до середини між двома округленими числами, щоб визначити правильне."
  "The value is {value} for certain, which rounds to the printed number.":
    "Значення достовірно дорівнює {value} і округлюється до надрукованого числа."
  "The two sides are compared in exact arithmetic, or with certified bounds.":
    "Обидві частини порівняно в точній арифметиці або з гарантованими межами."
  "The comparison is false whatever the parameters are.": "Порівняння хибне за будь-яких параметрів."
  "No counterexample was found, but no exact argument either.":
    "Не знайдено ні контрприкладу, ні точного доведення."
  "The left side is {left}, and the right side {right}.": "Ліва частина дорівнює {left}, а права — {right}."
  "At {at} the left side is {left}, and the right side {right}.":
    "За {at} ліва частина дорівнює {left}, а права — {right}."
  "At {at} the sides of {relation} are {left} and {right}.":
    "За {at} частини співвідношення {relation} дорівнюють {left} і {right}."
  "The comparisons were factored, and the claim is true whatever signs the factors take.":
    "Порівняння розкладено на множники, і твердження істинне за будь-яких їхніх знаків."
  "The larger side is infinite.": "Більша частина нескінченна."
  "An interval is narrower than the rounding of its ends.":
    "Один з інтервалів вужчий за похибку округлення його кінців."
  "Each order is proved on its interval, up to the rounding of the ends.":
    "Кожен порядок доведено на його інтервалі з точністю до округлення кінців."
  "At {point}, {better} is ranked above {worse}, but their values are {left} and {right}.":
    "За {point} варіант {better} поставлено вище за {worse}, але їхні значення дорівнюють {left} і {right}."
  "Both sides are infinite.": "Обидві частини нескінченні."
  "The sums over roots have equal terms at each root of their polynomial.":
    "Суми за коренями мають рівні доданки в кожному корені свого многочлена."
  "The difference cancels to zero once exponentials and roots are brought to a normal form.":
    "Різниця скорочується до нуля після зведення експонент і коренів до нормальної форми."
  "The difference cancels to zero once roots are brought to a normal form.":
    "Різниця скорочується до нуля після зведення коренів до нормальної форми."
  "The two sides are the same number in exact arithmetic.": "У точній арифметиці обидві частини є тим самим числом."
  "The difference cancels to zero as a rational function.": "Різниця скорочується до нуля як раціональна функція."
  "Each factor of the difference keeps its sign, by its coefficients or by its real roots.":
    "Кожен множник різниці зберігає знак, що видно з його коефіцієнтів або дійсних коренів."
  "The difference starts at or above zero and, scaled by an exponential, never falls.":
    "Різниця на початку невід’ємна й після множення на експоненту не спадає."
  "All zeros of the difference were isolated with certified bounds, and it keeps its sign.":
    "Усі нулі різниці відокремлено з гарантованими межами, і вона зберігає знак."
  "The general formula does not hold at {values}, so this one is for that case.":
    "Загальна формула не справджується за {values}, тому цю виведено саме для такого випадку."
  "The formula needs {conditions}. At these values it does not hold, and the value comes from solving the model as it is there.":
    "Формула потребує {conditions}. За цих значень вона не справджується, тому значення отримано окремим розв’язанням моделі."
  "Where its tail is too heavy, the result is infinite.": "Якщо хвіст розподілу надто важкий, результат нескінченний."
  "It is proved for {condition}, but not for other values. State the range that is meant.":
    "Твердження доведено для {condition}, але не для інших значень. Укажіть потрібний діапазон."
  "The digits of the value rest on an estimate of the numerical error, not on a bound.":
    "Цифри значення спираються на оцінку числової похибки, а не на її строгу межу."
  "The value is too small to tell from 0.": "Значення надто мале, щоб відрізнити його від 0."
  "numerical solution, with an estimated error": "числовий розв’язок з оціненою похибкою"
  "The formula is for the given values, and its numbers are rounded.":
    "Формулу наведено для заданих значень, а числа в ній округлено."
  "sums over independent groups, which hold for any size": "суми за незалежними групами, чинні для будь-якого розміру"
  "sums and products for any size, proved by the recurrences of a birth-death chain":
    "суми й добутки для будь-якого розміру, доведені за рекурентними співвідношеннями процесу загибелі й розмноження"
  "This holds for any size, since the groups are independent.":
    "Це справджується для будь-якого розміру, оскільки групи незалежні."
  "This holds for any size: it follows from the recurrences of the chain, and not from examples.":
    "Це справджується для будь-якого розміру: формула випливає з рекурентних співвідношень процесу, а не з прикладів."
  "holds only in the limit": "правильне лише в границі"
  "Warning: it is right in the limit, but at the spec's values its relative error is {error}.":
    "Увага: формула правильна в границі, але за заданих значень її відносна похибка становить {error}."
  "At the spec's values the relative error is above {bound}.": "За заданих значень відносна похибка перевищує {bound}."
  "At the spec's values the relative error is at most {bound}.":
    "За заданих значень відносна похибка не перевищує {bound}."
  "The relative error is too close to the claimed bound to tell.":
    "Відносна похибка надто близька до заявленої межі, щоб зробити висновок."
  "Each coefficient and exponent rounds to the printed one, for certain.":
    "Кожен коефіцієнт і показник гарантовано округлюється до надрукованого."
  "The model's formula is not a sum of exponentials.": "Формула моделі не є сумою експонент."
  "The printed formula lacks the term {term}.": "У надрукованій формулі бракує доданка {term}."
  "No term of the model's formula rounds to {term}.": "Жоден доданок формули моделі не округлюється до {term}."
  "An infinite sum or product is not of a known kind, or may diverge in the parameters' ranges.":
    "Нескінченна сума або добуток не належить до відомого виду чи може розбігатися в діапазонах параметрів."
  "The value {value} rounds to the printed number, but its error is only estimated.":
    "Значення {value} округлюється до надрукованого числа, але його похибку лише оцінено."
  "the derivative of {what} with respect to {x}": "похідна {what} за {x}"
  "a partial sum": "часткова сума"
  "terms taken from the model, without its exact formula": "доданки взято з моделі, без її точної формули"
  "the rate of leaving state {i} without a return through eliminated states":
    "інтенсивність виходу зі стану {i} без повернення через виключені стани"
  "the weight of state {i} against state {home}": "вага стану {i} відносно стану {home}"
  "the weight that state {j} gets from state {i}": "вага, яку стан {j} отримує від стану {i}"
  "the mean time from state {i} until a state that is eliminated later":
    "середній час від стану {i} до стану, що виключається пізніше"
  "the mean time to failure from state {i}": "середній час до відмови зі стану {i}"
  "the probability that {i} leads to {j}, directly or through eliminated states":
    "імовірність переходу {i} → {j}, прямо або через виключені стани"
  "the rate from {i} to {j}, directly or through eliminated states":
    "інтенсивність переходу {i} → {j}, прямо або через виключені стани"
  "the probability of leaving state {i} without a return through eliminated states":
    "імовірність виходу зі стану {i} без повернення через виключені стани"
  "from {source} to {target}": "з {source} до {target}"
  "a common-cause failure": "відмова із загальної причини"
  "state {name}": "стан {name}"
  "{count} of {name} down": "відмова {count} од. {name}"
  "{name} down": "відмова {name}"
  "the mean time spent in state {i}": "середній час перебування у стані {i}"
  "the visits to state {i} for each visit to state {home}":
    "кількість відвідувань стану {i} на одне відвідування стану {home}"
  "a failure of {name} that is not covered": "непокрита відмова {name}"
  "the weight of the up states": "вага працездатних станів"
  "the weight of the down states": "вага непрацездатних станів"
  "the weight of all states": "вага всіх станів"
  "safety": "безвідмовний стан"
  "the start": "початок"
  "failure": "відмова"
  "the measure {measure}": "показник {measure}"
  "With these,": "Звідси"
  "Way of failing": "Шлях відмови"
  "Share": "Частка"
  "At the given values, a few terms carry the result:": "За заданих значень результат визначають кілька доданків:"
  "As {x} shrink in proportion, the leading term is": "Коли {x} пропорційно зменшуються, головний член дорівнює"
  "The terms that carry {measure}": "Доданки, що визначають {measure}"
  "Quantities in {formula}": "Величини у {formula}"
  "an abbreviation": "скорочення"
  "{number}%": "{number} %"
  "This is an approximation. At the given values, {measure} is {error} off its numerical solution.":
    "Це наближення. За заданих значень {measure} відхиляється від числового розв’язку на {error}."
  "No form of at most {longest} operands was found within {allowed}. In this, the best, {measure} is {error} off its numerical solution.":
    "Формули щонайбільше з {longest} операндів із похибкою до {allowed} не знайдено. У цій, найкращій, {measure} відхиляється від числового розв’язку на {error}."
  "{share} from {term}: {meaning}.": "{share} дає {term}: {meaning}."
  "the mean sojourn time in state {i}": "середній час перебування у стані {i}"
  "the probability that state {j} follows state {i}": "імовірність того, що після стану {i} настане стан {j}"
  "each of {names}": "кожен з {names}"
  "one unit of {names}": "одна одиниця {names}"
  "the failure frequency of {what}": "частота відмов: {what}"
  "the probability that {what} lasts for the time {t}": "імовірність безвідмовної роботи протягом {t}: {what}"
  "the probability that {what} is down": "імовірність непрацездатного стану: {what}"
  "the probability that {what} is up": "імовірність працездатного стану: {what}"
  "the probability that {what} fails within the time {t}": "імовірність відмови за час {t}: {what}"
  "{first}, or {second}": "{first} або {second}"
  "At the given values, the terms of {table} carry the result:":
    "За заданих значень результат визначають кілька доданків ({table}):"
  "Let {name} be {meaning}.": "Нехай {name} — {meaning}."
  "Let": "Нехай"
  "Then": "Тоді"
  "{table} gives the meaning and the share of each term.": "{table} подає зміст і частку кожного доданка."
  "Part by part, it is proved equal to the derived formula in exact arithmetic.":
    "Рівність виведеній формулі доведено частина за частиною в точній арифметиці."
  "The first line that matches no part of the derived formula is that of {name}.":
    "Перший рядок, що не збігається з жодною частиною виведеної формули, — це рядок для {name}."
  "Each line under 'where' matches a part of the derived formula, so look at the result first.":
    "Кожен рядок у 'where' збігається з частиною виведеної формули, тож спершу перевірте результат."
  "counting the states without a run of failed neighbours": "підрахунок станів без серії сусідніх відмов"
  "the number of members": "кількість елементів"
  "the probability that a member works": "імовірність того, що елемент працездатний"
  "the probability that a member has failed": "імовірність того, що елемент відмовив"
  "the failure frequency of a member": "частота відмов елемента"
  "powers of the transition matrix, by its eigenvalues": "степені матриці переходів через її власні значення"
  "balance equations of a discrete-time chain, solved exactly":
    "рівняння балансу ланцюга з дискретним часом, розв’язані точно"
  "first-step equations of a discrete-time chain, solved exactly":
    "рівняння першого кроку ланцюга з дискретним часом, розв’язані точно"
  "The chain is periodic, so this is the mean over many steps.": "Ланцюг періодичний, тому це середнє за багато кроків."
  "The time counts whole steps.": "Час вимірюється цілим числом кроків."
  "The mission has the phases in {table}. It fails as soon as the system is down, even at a change of phase.":
    "Фази завдання наведено нижче ({table}). Завдання зривається, щойно система стає непрацездатною, зокрема під час зміни фази."
  "Phase": "Фаза"
  "Duration": "Тривалість"
  "Phases of {name}": "Фази {name}"
  "Up while": "Умова працездатності"
  "Down while": "Умова відмови"
  "Life": "Напрацювання до відмови"
  "Repair time": "Час відновлення"
  "All times are independent, and everything is new at the start.":
    "Усі випадкові часи незалежні, і на початку всі елементи нові."
  "Failure rate of {name}": "Інтенсивність відмов {name}"
  "A repaired unit is as good as new.": "Відновлений елемент не відрізняється від нового."
  "They are counted in {table}.": "Їх підраховано нижче ({table})."
  "The model is a discrete-time Markov chain: each step takes one transition, with a fixed probability, or else stays in the state. Time counts steps.":
    "Модель — ланцюг Маркова з дискретним часом: на кожному кроці зі сталою ймовірністю відбувається один перехід, інакше стан не змінюється. Час вимірюється кроками."
  "The transition matrix holds the probability of a step from state {i} to state {j} in row {i} and column {j}:":
    "Матриця переходів містить імовірність кроку зі стану {i} у стан {j} у рядку {i} та стовпці {j}:"
  "Let {mean} be the mean number of steps from up state {i} to the first down state. It is one step plus the mean from the state after that step.":
    "Нехай {mean} — середня кількість кроків від працездатного стану {i} до першого непрацездатного. Це один крок плюс середнє від стану після цього кроку."
  "The long-run probabilities sum to one, and a step leaves them as they are.":
    "Стаціонарні ймовірності в сумі дають одиницю, і крок їх не змінює."
  "The mean number of steps to failure from the initial state is":
    "Середня кількість кроків до відмови з початкового стану дорівнює"
  "Let {probability} be the probability of state {i} after {t} steps.":
    "Нехай {probability} — імовірність стану {i} після {t} кроків."
  "Summing over all {t} with the weights {weight} makes these equations linear in the sums. For the states that count, they give":
    "Підсумовування за всіма {t} з вагами {weight} дає лінійні рівняння для сум. Для станів, що враховуються, маємо"
  "Each eigenvalue of the matrix contributes its own powers.":
    "Кожне власне значення матриці дає доданок зі своїми степенями."
  "The hazard is the probability that the next step fails, given that none has so far.":
    "Інтенсивність відмов тут — імовірність відмови на наступному кроці за умови, що досі відмов не було."
  "The steps from 0 to {last} count.": "Враховуються кроки від 0 до {last}."
  "At an optimum inside the range {level}, which comes to": "В оптимумі всередині діапазону {level}, що зводиться до"
  "The derivative changes sign nowhere else, so the optimum is global:":
    "Більше ніде похідна не змінює знака, тому оптимум глобальний:"
  "The optimum over the whole range is": "Оптимум на всьому діапазоні:"
  "The derivative with respect to {x} has no zero inside the range.": "Похідна за {x} не має нулів усередині діапазону."
  "A numerical search over the range gives": "Чисельний пошук у діапазоні дає"
  "All the zeros of the derivative are isolated, and compared with the ends of the range. This gives":
    "Усі нулі похідної відокремлено й порівняно з межами діапазону. Це дає"
  "A failed part stays failed, so a condition that holds at the end of its phase has held throughout it. Each part is split into independent events, one for each phase, and has failed once any of them has occurred.":
    "Елементи не відновлюються, тому умова, виконана в кінці фази, виконувалася протягом усієї фази. Кожному елементу відповідають незалежні події, по одній на фазу; він відмовив, щойно сталася будь-яка з них."
  "Within a phase the Kolmogorov equations hold, and a down state ends the mission. The next phase starts from the probabilities of the states that are up in both.":
    "У межах фази діють рівняння Колмогорова, а непрацездатний стан зриває завдання. Наступна фаза починається з імовірностей станів, працездатних в обох фазах."
  "Each phase has a formula of its own, and a factor that is 1 only within it:":
    "Кожна фаза має власну формулу та множник, що дорівнює 1 лише в її межах:"
  "Phase {name}": "Фаза {name}"
  "The probabilities that the next regeneration after state {i} is in state {j} are":
    "Ймовірності того, що наступна після стану {i} регенерація відбудеться у стані {j}, дорівнюють"
  "The mean times from each of these states to the next regeneration are":
    "Середні часи від кожного з цих станів до наступної регенерації дорівнюють"
  "In the long run, the measure is the mean total in a regeneration cycle over the cycle's mean length:":
    "У стаціонарному режимі показник дорівнює відношенню середньої суми за цикл регенерації до його середньої тривалості:"
  "Regeneration states have a double ring.": "Стани регенерації обведено подвійним колом."
  "Up to the first failure, the regeneration states are {states}.": "До першої відмови станами регенерації є {states}."
  "The regeneration states are {states}.": "Станами регенерації є {states}."
  "The second moments of the periods, summed up to the first failure, give the variance:":
    "Другі моменти періодів, підсумовані до першої відмови, дають дисперсію:"
  "Summing over the periods up to the first failure gives": "Підсумовування за періодами до першої відмови дає"
  "A clock keeps running while the process moves between states that have it. It starts afresh after it fires, and on arrival from a state without it.":
    "Таймер продовжує відлік, поки процес переходить між станами, у яких він діє. Відлік починається заново після спрацювання та після переходу зі стану без цього таймера."
  "Clock": "Таймер"
  "In the parameters of the model, this is": "Через параметри моделі це дорівнює"
  "The reliabilities of the independent parts combine into":
    "Імовірності безвідмовної роботи незалежних частин разом дають"
  "Integration over time gives": "Інтегрування за часом дає"
  "Hence": "Звідси"
  "The lives of the units follow one another, so their means and their variances add up:":
    "Елементи працюють один за одним, тому середні та дисперсії їхніх напрацювань додаються:"
  "Let {gain} be the mean that state {i} earns per unit of time: its own rate, and each amount for a transition times the rate of that transition.":
    "Нехай {gain} — середній дохід за одиницю часу в стані {i}: дохід самого стану та дохід за кожен перехід, помножений на інтенсивність цього переходу."
  "In the long run, each state counts by its probability:":
    "У стаціонарному режимі кожен стан враховується з його ймовірністю:"
  "Let {total} be the mean total from state {i} up to the first failure. It is what one stay in {i} earns, plus the mean total from the next state.":
    "Нехай {total} — середній сумарний дохід від стану {i} до першої відмови. Він дорівнює доходу за одне перебування в {i} плюс середній сумарний дохід від наступного стану."
  "Each state counts by its probability at the time {t}.": "Кожен стан враховується з його ймовірністю в момент {t}."
  "Each term is averaged over the independent parts that it uses, and the terms are added:":
    "Кожен доданок усереднюємо за незалежними частинами, від яких він залежить, і додаємо результати:"
  "any state": "будь-який стан"
  "Let {gain} be the mean that a step from state {i} earns: the state's own amount, and each amount for a transition times the probability of that transition.":
    "Нехай {gain} — середній дохід за крок зі стану {i}: дохід самого стану та дохід за кожен перехід, помножений на ймовірність цього переходу."
  "Solving these equations gives, from the initial state,": "Розв’язавши ці рівняння, для початкового стану маємо"
  "The total is the integral of the gains, each weighted by the probability of its state.":
    "Сумарний дохід — це інтеграл доходів станів, зважених їхніми ймовірностями."
  "Earned for": "За що нараховується"
  "Amount": "Величина"
  "an up state": "працездатний стан"
  "a down state": "непрацездатний стан"
  "Inverting the transform term by term gives": "Почленне обернене перетворення дає"
  "Time in {states}": "Час перебування: {states}"
  "Each move from {source} to {target}": "Кожен перехід: {source} → {target}"
  "The model is a continuous-time Markov chain that also jumps at fixed times.":
    "Модель є ланцюгом Маркова з неперервним часом, який також робить стрибки у фіксовані моменти."
  "A failure that is known is repaired at rate {rate}.":
    "Після виявлення відмови відновлення йде з інтенсивністю {rate}."
  "Moves": "Переходи"
  "Each kind of hidden failure builds up from its last test, independently of the others:":
    "Приховані відмови кожного виду накопичуються від останньої перевірки незалежно від інших:"
  "The first test is at {time}.": "Перша перевірка відбувається в момент {time}."
  "Further failures, at rate {rate}, are noticed at once.": "Інші відмови, з інтенсивністю {rate}, виявляються одразу."
  "A test renews at once what it finds.": "Виявлені перевіркою відмови усуваються миттєво."
  "to {state} at rate {rate}": "до {state} з інтенсивністю {rate}"
  "to {state} every {period}": "до {state} з періодом {period}"
  "A state counts failed units: h marks hidden ones, and H those that a partial test misses.":
    "Стан задає кількість відмов елементів: h позначає приховані, а H — ті, яких не виявляє часткова перевірка."
  "The sum over all cycles up to the first failure is": "Сума за всіма циклами до першої відмови дорівнює"
  "In the long run the process repeats with the cycle of the jumps, and the mean over one cycle is":
    "В усталеному режимі процес повторюється з циклом стрибків, а середнє за один цикл дорівнює"
  "States and moves": "Стани та переходи"
  "The Markov renewal equations, with one unknown for each state to start in, give {start}:":
    "Рівняння марковського відновлення, з одним невідомим для кожного початкового стану, дають {start}:"
  "Every law is phase-type. With a state for each of its stages, the process is a Markov chain.":
    "Усі закони є фазовими. Якщо кожній фазі відповідає окремий стан, процес є ланцюгом Маркова."
  "Let {kernel} be the transform of the density of the time from the regeneration state {i} to the next one, {j}. Let {local} be the transform of what that period contributes to {measure}.":
    "Нехай {kernel} — зображення щільності часу від стану регенерації {i} до наступного, {j}, а {local} — зображення внеску цього періоду в {measure}."
  "By the rules of the Laplace transform,": "За властивостями перетворення Лапласа"
  "Transforming term by term gives": "Почленне перетворення дає"
  "These are rates; summing them over time divides the transform by {s}.":
    "Це величини за одиницю часу; інтегрування за часом ділить зображення на {s}."
  "They satisfy the Markov renewal equations, which are solved exactly.":
    "Вони задовольняють рівняння марковського відновлення, які розв’язано точно."
  "The optimum is not reached: it is a limit as {x} tends to {end}.":
    "Оптимум не досягається: це границя, коли {x} прямує до {end}."
  "The range of {x} was sampled, so a narrow optimum elsewhere is not ruled out.":
    "Діапазон {x} перевірено в окремих точках, тому вузький оптимум в іншому місці не виключено."
  "The optimum lies at an end of the range of {x}.": "Оптимум лежить на межі діапазону {x}."
  "Laplace transform, term by term": "почленне перетворення Лапласа"
  "Markov renewal equations, solved exactly in the Laplace transform":
    "рівняння марковського відновлення, точний розв’язок у зображеннях Лапласа"
  "Kolmogorov equations of a Markov chain, solved exactly in the Laplace transform":
    "рівняння Колмогорова для ланцюга Маркова, точний розв’язок у зображеннях Лапласа"
  "Kolmogorov equations of a Markov chain, solved phase by phase":
    "рівняння Колмогорова для марковського ланцюга, розв’язані фаза за фазою"
  "the probability of ending phase {name} in state {i}": "імовірність завершити фазу {name} у стані {i}"
  "the probability that {what}, if still working, lasts through phase {name}":
    "імовірність того, що {what} не відмовить у фазі {name}, якщо працює на її початку"
  "a decision diagram with an event for each part and phase":
    "діаграма рішень із подією для кожного елемента й кожної фази"
  "1 up to the end of phase {name}, and 0 after it": "1 до кінця фази {name} і 0 після неї"
  "the reliability at a time in phase {name}": "імовірність безвідмовної роботи до моменту у фазі {name}"
  "After the last phase the reliability stays at that of the whole mission.":
    "Після останньої фази ймовірність безвідмовної роботи лишається такою, як для всього завдання."
  "the time spent in phase {name}": "час, проведений у фазі {name}"
  "the moments of the lives of the units, added up": "додавання моментів напрацювань елементів"
  "integration of the reliability over time": "інтегрування ймовірності безвідмовної роботи за часом"
  "In the long run, independent parts behave as they would with constant rates and the same mean times.":
    "У стаціонарному режимі незалежні частини поводяться так само, як за сталих інтенсивностей із тими самими середніми часами."
  "The lives of the units follow one another, and their sum has the law {law}.":
    "Елементи працюють один за одним, і сума їхніх напрацювань має закон розподілу {law}."
  "the mean of a term, given the states of some components":
    "середнє значення доданка за заданих станів деяких елементів"
  "term by term, over the independent parts that each term uses":
    "почленно, за незалежними частинами, від яких залежить кожен доданок"
  "the probability of the system's state, given some components":
    "імовірність стану системи за заданих станів деяких елементів"
  "the mean of one term of the reward": "середнє значення одного доданка доходу"
  "the probability that {counts} members of {names} work":
    "імовірність того, що в {names} кількість працездатних елементів становить {counts}"
  "a member of {name}": "елемент групи {name}"
  "the probability that {name} works": "імовірність того, що {name} працює"
  "the probability that {name} has failed": "імовірність того, що {name} не працює"
  "mean amount counted in a cycle that begins in state {i}":
    "середня величина, накопичена за цикл, який починається у стані {i}"
  "probability that a cycle which begins in state {i} ends in state {j}":
    "імовірність того, що цикл, який починається у стані {i}, закінчиться у стані {j}"
  "mean down time in a cycle that begins in state {i}": "середній час простою за цикл, який починається у стані {i}"
  "mean up time in a cycle that begins in state {i}": "середній час роботи за цикл, який починається у стані {i}"
  "exponent of the solution between the jumps": "показник експоненти в розв’язку між стрибками"
  "exact solution over one cycle of the jumps at fixed times":
    "точний розв’язок за один цикл стрибків у фіксовані моменти"
  "regeneration points of a Markov regenerative process, solved exactly":
    "точки регенерації марковського регенерувального процесу, точний розв’язок"
  "A law that is not phase-type leaves no formula in {t}. For the transform, ask for {transform}.":
    "Для закону, що не є фазовим, формули за {t} немає. Зображення дає {transform}."
  "what a period from state {i} adds to {measure}, on average":
    "середній внесок періоду, що починається у стані {i}, у {measure}"
  "the mean length of a cycle between regenerations in state {i}":
    "середня тривалість циклу між регенераціями у стані {i}"
  "the mean time from regeneration in state {i} to the next regeneration":
    "середній час від регенерації у стані {i} до наступної регенерації"
  "the mean total in a regeneration cycle": "середня сума за цикл регенерації"
  "the probability that regeneration state {j} follows {i}":
    "ймовірність того, що після стану регенерації {i} настане {j}"
  "after {delay} ({share})": "через {delay} ({share})"
  "Distribution of the time to failure": "Функція розподілу напрацювання до відмови"
  "Distribution of the repair time": "Функція розподілу часу відновлення"
  "Distribution of a random time": "Функція розподілу випадкового часу"
  "{meaning}: {law}": "{meaning}: {law}"
  "Laplace–Stieltjes transform of {law}": "Перетворення Лапласа — Стілтьєса функції {law}"
  "Mean of {law}": "Середнє розподілу {law}"
  "{caption}, with the optimum marked": "{caption}; позначено оптимум"
  "The level concerns random hardware failures alone; IEC 61508 sets further conditions.":
    "Рівень стосується лише випадкових відмов апаратури; IEC 61508 встановлює й інші умови."
  "At a high demand, {name} has a PFH of {value} and reaches {band}.":
    "У режимі високої частоти запитів {name} має PFH {value} і досягає {band}."
  "{figure} shows how the unavailability of {name} varies about its mean.":
    "{figure} показує, як коефіцієнт неготовності {name} коливається навколо середнього."
  "SIL {level}": "SIL {level}"
  "no SIL": "рівня, нижчого за SIL 1"
  "At a low demand, {name} has a PFDavg of {value} and reaches {band}.":
    "У режимі низької частоти запитів {name} має PFDavg {value} і досягає {band}."
  "Unavailability of {name} in time": "Коефіцієнт неготовності {name} у часі"
  "Upper bound of SIL {level}": "Верхня межа SIL {level}"
  "At each moment": "У кожен момент"
  "Long-run mean": "Усталене середнє"
  "{title}: {name}": "{title}: {name}"
  "The argument is valid whatever the form of {laws}.": "Доведення справедливе за будь-якого вигляду {laws}."
  "The transform of a law lies below 1, and not below that of a fixed time with the same mean.":
    "Перетворення закону розподілу менше за 1 і не менше за перетворення сталого часу з тим самим середнім."
  "Mission reliability": "Імовірність виконання завдання"
  "Reward rate": "Інтенсивність доходу"
  "Accumulated reward": "Накопичений дохід"
  "Frequency": "Частота"
  "{failed} of {count} {name} down": "відмова {failed} з {count} у {name}"
  "going from {source} to {target}": "перехід із {source} до {target}"
  "the block of {names} down": "відмова блока з {names}"
  "a common-cause failure of {names}": "відмова {names} із загальної причини"
  "being in the state {name}": "перебування у стані {name}"
  "always down": "завжди непрацездатна"
  "{failure}, independently": "{failure}, незалежно"
  "{name}": "{name}"
  "an uncovered failure in {name}": "непокрита відмова у {name}"
  "The system has {count} like units and needs {need} of them.":
    "Система складається з {count} однакових елементів, з яких для роботи потрібно {need}."
  "Repairs are made by {crews}; a component listed earlier goes first, and interrupts the repair of a later one.":
    "Відновлення виконується {crews}; компонент, указаний раніше, має пріоритет і перериває відновлення наступних."
  "The model is a continuous-time Markov chain, so every transition has a constant rate.":
    "Модель є ланцюгом Маркова з неперервним часом, тож інтенсивності всіх переходів сталі."
  "a condition of {count} gates": "складна умова (вентилів: {count})"
  "The system is made of {count} like components.": "Система складається з {count} однакових компонентів."
  "the group stays down": "група залишається непрацездатною"
  "The coverage is the probability that a spare takes over from a failed active unit; otherwise {outcome}.":
    "У разі успішного перемикання резервний елемент заміняє основний, що відмовив; інакше {outcome}."
  "{subject} has hidden failures at rate {rate}, which a proof test finds every {period}.":
    "{subject} зазнає прихованих відмов з інтенсивністю {rate}; їх виявляє контрольна перевірка з періодом {period}."
  "{subject} has a life distributed as {law}": "{subject} має напрацювання до відмови з розподілом {law}"
  "{subject} fails at rate {rate}": "{subject} відмовляє з інтенсивністю {rate}"
  "{life} and is repaired at rate {rate}.": "{life} і відновлюється з інтенсивністю {rate}."
  "a single crew": "однією бригадою"
  "{count} crews": "бригадами (їх {count})"
  "Repairs are made by {crews}.": "Відновлення виконується {crews}."
  "Repairs are made by {crews}, in the order in which the units failed.":
    "Відновлення виконується {crews} у порядку відмов елементів."
  "Repairs are made by {crews}, with the effort shared equally among the failed units.":
    "Відновлення виконується {crews}, причому зусилля порівну розподіляються між елементами, що відмовили."
  "Repairs are made by {crews}; a component listed earlier goes first, but interrupts only a repair at a constant rate.":
    "Відновлення виконується {crews}; компонент, указаний раніше, має пріоритет, але перериває лише відновлення зі сталою інтенсивністю."
  "the group is down until it is switched over": "група непрацездатна до завершення перемикання"
  "A hidden failure stays until a proof test finds it, and any other is noticed at once.":
    "Прихована відмова триває, доки її не виявить контрольна перевірка, а решту відмов помічають одразу."
  "In all, {count} groups have a common cause.": "Усього груп зі спільною причиною відмов — {count}."
  "The only component": "Єдиний компонент"
  "The tests of the units are spread evenly over the period.":
    "Перевірки елементів рівномірно розподілено в межах періоду."
  "A partial test every {period} finds the share {share} of the hidden failures.":
    "Часткова перевірка з періодом {period} виявляє частку {share} прихованих відмов."
  "{life} and is not repaired.": "{life} і не відновлюється."
  "{life}, and its repair time is distributed as {law}.": "{life}, а час його відновлення має розподіл {law}."
  "The system has {count} components, too many to list here.":
    "Компонентів у системі {count}, тому їх перелік не наводимо."
  "the group is down until it is switched over, or for good if it has no switch-over rate":
    "група непрацездатна до завершення перемикання, а якщо його інтенсивність не задано, то назавжди"
  "Where no repair rate is given, a test renews at once what it finds.":
    "Якщо інтенсивність відновлення не вказано, виявлену перевіркою відмову усувають миттєво."
  "All of them work at the start, and they fail independently at constant rates.":
    "У початковий момент усі компоненти працездатні; відмовляють вони незалежно, зі сталими інтенсивностями."
  "Repair begins at once, with no waiting for a crew.":
    "Відновлення необмежене: воно починається одразу, без очікування бригади."
  "A repair time that has begun runs to its end, and leaves the unit as good as new.":
    "Розпочатий відлік часу відновлення не переривається, а відновлений елемент не відрізняється від нового."
  "Nothing is repaired.": "Відновлення не передбачено."
  "States of {model} up to its first failure": "Стани моделі {model} до першої відмови"
  "The system has the {count} states of {table}, and {start}.":
    "Стани системи (усього їх {count}) перелічено в {table}; {start}."
  "starts in states {states} with probabilities {shares}": "початковими є стани {states} з імовірностями {shares}"
  "The chain has {states} states, and the system is up in {up} of them.":
    "Станів у ланцюзі {states}, із них працездатних — {up}."
  "The system moves between the states of {figure}, and {start}.":
    "Стани системи й переходи між ними показано на {figure}; {start}."
  "starts in state {state}": "початковим є стан {state}"
  "The chain is followed only up to the first failure.": "Ланцюг розглядаємо лише до першої відмови."
  "The model has {count} states and {start}.": "Станів у моделі {count}; {start}."
  "{figure} shows the transitions between them.": "Переходи між станами показано на {figure}."
  "The quantities defined in {places} serve here too.": "Скористаємося також величинами, означеними в {places}."
  "They arise as the states are eliminated one by one, which needs no subtraction.":
    "Ці величини виникають під час послідовного вилучення станів, яке не потребує віднімання."
  "every {period}": "з періодом {period}"
  "{tests}; partial every {period}, finding the share {share}":
    "{tests}; часткові з періодом {period} виявляють частку {share}"
  "{need} of {count}": "{need} з {count}"
  "hot": "навантажений"
  "cold": "ненавантажений"
  "warm, failing at {rate}": "полегшений, інтенсивність відмов {rate}"
  "{tests}, first at {time}": "{tests}, перша в момент {time}"
  "{tests}, evenly staggered": "{tests}, рівномірно рознесені"
  "Description": "Опис"
  "Hidden failure rate": "Інтенсивність прихованих відмов"
  "Proof tests": "Контрольні перевірки"
  "Spares": "Резерв"
  "The system works while every gap between working units holds fewer than {k} failed ones. Let {count} be the number of such states with {j} failed units.":
    "Система працездатна, доки в кожному проміжку між працездатними елементами відмовило менше ніж {k}. Нехай {count} — кількість таких станів, у яких відмовило {j} елементів."
  "A ring of {n} like units is down whenever {k} neighbours have all failed.":
    "Кільце з {n} однакових елементів непрацездатне, коли відмовили щонайменше {k} з них поспіль."
  "A row of {n} like units is down whenever {k} neighbours have all failed.":
    "Ряд із {n} однакових елементів непрацездатний, коли відмовили щонайменше {k} з них поспіль."
  "The units fail independently of one another.": "Елементи відмовляють незалежно один від одного."
  "After any number of failures, all sets of that many failed units are equally likely, and the next failure comes at the total rate of the units that are left. The mean times spent in the working states add up.":
    "Після будь-якої кількості відмов усі набори зі стількох елементів, що відмовили, рівноймовірні, а наступна відмова настає із сумарною інтенсивністю решти елементів. Середні часи перебування у працездатних станах додаються."
  "The system fails when a critical unit does, so its failure frequency is that of one unit times the derivative of the system's availability with respect to the unit's.":
    "Система відмовляє разом із критичним елементом, тому частота її відмов дорівнює частоті відмов одного елемента, помноженій на похідну коефіцієнта готовності системи за коефіцієнтом готовності елемента."
  "Working states of {name}, by the number of failed units":
    "Працездатні стани моделі {name} за кількістю елементів, що відмовили"
  "There are too few units for such a run, so the system never fails.":
    "Для такої серії відмов елементів замало, тому система не відмовляє ніколи."
  "With each name standing for a failed component, the system is down when":
    "Якщо ім’я позначає відмову компонента, то умова відмови системи має вигляд"
  "A sink is lost when all its routes in {table} are broken. With each name standing for a failed part,":
    "Приймач втрачає сигнал, коли розірвано всі його маршрути, наведені в {table}. Якщо ім’я позначає відмову елемента, то"
  "{counted} In terms of failed components, the failure condition thus reduces to":
    "{counted} Отже, через відмови компонентів умова відмови зводиться до вигляду"
  "Any of the {count} minimal cut sets in {table} brings the system down.":
    "Систему виводить з ладу будь-який із мінімальних перерізів, наведених у {table} (усього їх {count})."
  "The system is up in {up} of the {states} states of its components, which {table} sorts by the number of failures.":
    "Система працездатна в {up} із {states} станів компонентів; у {table} їх згруповано за кількістю відмов."
  "With each name standing for a working component, the system is up when":
    "Якщо ім’я позначає працездатність компонента, то умова працездатності системи має вигляд"
  "{figure} shows the network, with its {nodes} nodes and {links} links.":
    "Мережу показано на {figure}; вузлів у ній {nodes}, а ліній — {links}."
  "{figure} shows how the components combine.": "З’єднання компонентів показано на {figure}."
  "The fault tree in {figure} shows which failures bring the system down.":
    "Дерево відмов на {figure} показує, які відмови виводять систему з ладу."
  "No combination of failures brings the system down.": "Жодне поєднання відмов не виводить систему з ладу."
  "The failure condition is not monotone, so {table} lists its prime implicants.":
    "Умова відмови немонотонна, тому в {table} наведено її прості імпліканти."
  "The system has {count} minimal cut sets, too many to list here.":
    "Мінімальних перерізів у системі {count}, тому їх перелік не наводимо."
  "The system has a single minimal cut set, given in {table}.":
    "Система має єдиний мінімальний переріз, наведений у {table}."
  "Network diagram of {name}": "Схема мережі для моделі {name}"
  "Every component is needed, so each is a minimal cut set by itself.":
    "Для роботи потрібні всі компоненти, тож кожен із них сам є мінімальним перерізом."
  "The failure condition is not monotone, and has {count} prime implicants.":
    "Умова відмови немонотонна; простих імплікант у неї {count}."
  "Every whole value of {x} in the range is tried, and {table} shows those around the best.":
    "Перевірено всі цілі значення {x} з діапазону; найближчі до найкращого наведено в {table}."
  "{table} shows which states are up in each phase.": "У {table} показано, які стани працездатні у кожній фазі."
  "Taking the phases in turn gives": "Розглянувши фази по черзі, дістанемо"
  "The probability is summed exactly, module by module, over decision diagrams with {nodes} nodes in all.":
    "Ймовірність обчислено точно, модуль за модулем, за діаграмами рішень (усього вузлів у них {nodes})."
  "The exact probability and the estimate, at the given values": "Точна ймовірність та її оцінка за заданих значень"
  "Taking these sets as independent, although they overlap, overestimates that probability by the amount in {table}:":
    "Якщо вважати ці множини незалежними, хоча вони перетинаються, ймовірність буде завищено на величину, наведену в {table}:"
  "The system works while one of its minimal paths does. {table} lists the terms of inclusion and exclusion, in which a part that several paths share counts once. They add up to":
    "Система працездатна, доки працездатний хоча б один її мінімальний шлях. У {table} наведено доданки формули включень і виключень, у яких спільний для кількох шляхів елемент ураховано один раз. Їх сума дорівнює"
  "The system is down while one of its minimal cuts has failed. {table} lists the terms of inclusion and exclusion, in which a part that several cuts share counts once. They add up to":
    "Система непрацездатна, коли відмовив хоча б один її мінімальний переріз. У {table} наведено доданки формули включень і виключень, у яких спільний для кількох перерізів елемент ураховано один раз. Їх сума дорівнює"
  "The model is a Markov regenerative process: it regenerates in each state where all timers start afresh.":
    "Модель є марковським регенерувальним процесом: регенерація настає в кожному стані, де всі таймери запускаються заново."
  "The mean contributions to {measure} of the periods that begin in these states are":
    "Середні внески в {measure} періодів, що починаються в цих станах, дорівнюють"
  "The reward {name} is the sum of the amounts in {table}.": "Дохід {name} є сумою величин, наведених у {table}."
  "Terms of the reward {reward}": "Доданки доходу {reward}"
  "Between the jumps, the probabilities of the states in {table} follow the Kolmogorov equations.":
    "Між стрибками ймовірності станів, наведених у {table}, задовольняють рівняння Колмогорова."
  "The transform is too long to show. Each root of its denominator gives one exponent.":
    "Зображення надто громіздке, щоб його наводити. Кожен корінь його знаменника дає один показник експоненти."
  "Here {names} is as defined in {places}.": "Тут {names} визначено в {places}."
  "Here {names} are as defined in {places}.": "Тут {names} визначено в {places}."
  "{about} and {count} more": "{about} і ще {count}"
  "Parameter of {about}": "Параметр: {about}"
  "‘{about}’": "«{about}»"
  "Rate {moves}": "Інтенсивність переходу {moves}"
  "Mean time of the move {moves}": "Середній час переходу {moves}"
  "Fixed delay {moves}": "Стала затримка переходу {moves}"
  "Probability of the move {moves}": "Імовірність переходу {moves}"
  "Enters the rate {moves}": "Входить до інтенсивності переходу {moves}"
  "Enters the rate of {changes}": "Входить до інтенсивності переходу {changes}"
  "Enters the definition of {names}": "Входить до означення {names}"
  "Parameter that no model uses": "Параметр, що не входить до моделей"
  "Size of {about}": "Розмір: {about}"
  "Failure rate of {about}": "Інтенсивність відмов: {about}"
  "Mean time to failure of {about}": "Середній наробіток до відмови: {about}"
  "Repair rate of {about}": "Інтенсивність відновлення: {about}"
  "Mean repair time of {about}": "Середній час відновлення: {about}"
  "Failure rate in standby of {about}": "Інтенсивність відмов у резерві: {about}"
  "Coverage of {about}": "Повнота контролю: {about}"
  "Recovery rate of {about}": "Інтенсивність перемикання: {about}"
  "Mean recovery time of {about}": "Середній час перемикання: {about}"
  "Rate of hidden failures of {about}": "Інтенсивність прихованих відмов: {about}"
  "Test interval of {about}": "Період перевірок: {about}"
  "Time of the first test of {about}": "Час першої перевірки: {about}"
  "Partial test interval of {about}": "Період часткових перевірок: {about}"
  "Coverage of a partial test of {about}": "Повнота часткової перевірки: {about}"
  "Probability of working of {about}": "Імовірність працездатності: {about}"
  "Probability of failure of {about}": "Імовірність відмови: {about}"
  "Number of units of {about}": "Кількість елементів: {about}"
  "Number of units needed of {about}": "Потрібна кількість елементів: {about}"
  "Number of repair crews of {about}": "Кількість ремонтних бригад: {about}"
  "Common-cause factor of {about}": "Частка відмов із загальної причини: {about}"
  "Parameter of the time to failure of {about}": "Параметр наробітку до відмови: {about}"
  "Parameter of the repair time of {about}": "Параметр часу відновлення: {about}"
  "from {start} to {end}": "зі стану {start} у стан {end}"
  "Reciprocal of {name}": "Величина, обернена до {name}"
  "{meaning} ({about})": "{meaning} ({about})"
  "Probability of moving from {start} to {end} rather than to {other}":
    "Імовірність переходу зі стану {start} у стан {end}, а не {other}"
  "Parameter of the distribution {law}": "Параметр розподілу {law}"
  "Rate of the distribution {law}": "Інтенсивність розподілу {law}"
  "Shape of the distribution {law}": "Параметр форми розподілу {law}"
  "Scale of the distribution {law}": "Параметр масштабу розподілу {law}"
  "Number of stages of {law}": "Кількість фаз розподілу {law}"
  "This is the claim {name}.": "Це твердження {name}."
  "The audit gives the others.": "Решту наведено в розділі перевірки."
  "The relative error at the given values is {error}.": "Відносна похибка за заданих значень дорівнює {error}."
  "corrected": "виправлено"
  "{table} gives the verdicts.": "{table} містить висновки."
  "Boxes mark where the two differ.": "Відмінності взято в рамки."
  "Derived quantities": "Похідні величини"
  "The model": "Модель"
  "Derivation": "Виведення"
  "Models of one structure": "Моделі однакової структури"
  "Long tables": "Довгі таблиці"
  "The model and its derivation refer to the rows of {table}.":
    "Опис моделі та виведення посилаються на рядки цих таблиць: {table}."
  "Summary": "Підсумок"
  "What matters: {about}": "Що визначає результат: {about}"
  "What matters": "Що визначає результат"
  "Transition probabilities": "Імовірності переходів"
  "To state: probability": "У стан: імовірність"
  "A numbered triangle stands for the gate that has the same triangle at its side.":
    "Трикутник із номером заміняє логічний елемент, біля якого стоїть такий самий трикутник."
  "A number after an ellipsis counts the inputs that are not drawn.":
    "Число після трикрапки — кількість не показаних входів."
  "Of the {total} gates, {omitted} are not drawn; a diamond marks where the tree is cut.":
    "Не показано логічних елементів: {omitted} із {total}; місця обриву дерева позначено ромбом."
  "The probabilities are in {table}.": "Імовірності наведено в {table}."
  "The tree continues in {figures}.": "Продовження дерева наведено на {figures}."
  "Subtrees of the fault tree in {figure}": "Піддерева дерева відмов, зображеного на {figure}"
  "Of the {count} claims, the audit {outcomes}.": "З усіх тверджень ({count}) перевірка {outcomes}."
  "{about}: {outcome}": "{about}: {outcome}"
  "{measure} ({about})": "{measure} ({about})"
  "One slip is that {first}. The other is that {second}.":
    "Перша помилка в тому, що {first}. Друга в тому, що {second}."
  "None of the {count} claims holds.": "Жодне з тверджень ({count}) не є правильним."
  "One claim was checked.": "Перевірено одне твердження."
  "proves {count}": "доводить {count}"
  "refutes {count}": "спростовує {count}"
  "leaves {count} undecided": "залишає без висновку {count}"
  "{what} holds only in the limit": "{what} справджується лише в границі"
  "equation ({number})": "формула ({number})"
  "the stated value": "наведене значення"
  "the approximation": "наближення"
  "the inequality": "нерівність"
  "the condition": "умова"
  "the ranking": "ранжування"
  "the generator matrix": "матриця інтенсивностей"
  "the system of equations": "система рівнянь"
  "the formula": "формула"
  "{what} ({equation})": "{what} ({equation})"
  "The slip is that {slip}.": "Помилка в тому, що {slip}."
  "The claim holds.": "Твердження правильне."
  "All {count} claims hold.": "Усі твердження ({count}) правильні."
  "{what} holds": "{what} підтверджується"
  "{what} does not hold": "{what} не підтверджується"
  "{what} could not be decided": "{what} залишається без висновку"
  "It is {value}, not {number}.": "Має бути {value}, а не {number}."
  "Its relative error reaches {error}.": "Відносна похибка сягає {error}."
  "{figure} shows how the result changes with time.": "{figure} показує, як результат змінюється з часом."
  "{quantity} against {parameter}, with the other parameters fixed":
    "{quantity} залежно від {parameter} за незмінних інших параметрів"
  "{change} takes it from {before} to {after}.": "{change} змінює результат з {before} до {after}."
  "To meet the requirement, {parameter} must fall from {present} to {value}.":
    "Щоб виконати вимогу, {parameter} слід зменшити з {present} до {value}."
  "No value of {parameter} in the range shown meets the requirement.":
    "Жодне значення {parameter} у показаному діапазоні не задовольняє вимогу."
  "Halving {parameter}": "Зменшення {parameter} удвічі"
  "Doubling {parameter}": "Збільшення {parameter} удвічі"
  "The requirement holds until {parameter} rises from {present} to {value}.":
    "Вимога виконується, доки {parameter} не зросте з {present} до {value}."
  "The requirement holds until {parameter} falls from {present} to {value}.":
    "Вимога виконується, доки {parameter} не зменшиться з {present} до {value}."
  "To meet the requirement, {parameter} must rise from {present} to {value}.":
    "Щоб виконати вимогу, {parameter} слід збільшити з {present} до {value}."
  "The requirement is met over the whole range shown.": "Вимога виконується в усьому показаному діапазоні."
  "Present value": "Поточне значення"
  "Repair crews": "Ремонтних бригад"
  "Rate from {start} to {end}": "Інтенсивність переходу з {start} до {end}"
  "no limit": "без обмежень"
  "{about}: {quantity}": "{about}: {quantity}"
  "The leading way of failing ({way}) gives {share} {whole}.": "Головний шлях відмови ({way}) дає {share} {whole}."
  "Ways of failing": "Шляхи відмови"
  "The parameter that matters most is {names}: 1% more lowers {quantity} by about {change}%.":
    "Найбільше впливає параметр {names}: його зростання на 1% зменшує {quantity} приблизно на {change}%."
  "over {number}%": "понад {number}%"
  "under {number}%": "менше ніж {number}%"
  "of the probability of being down": "ймовірності непрацездатного стану"
  "of all failures": "усіх відмов"
  "of first failures": "перших відмов"
  "No one way of failing leads: several give about {share} {whole} each, such as {way}.":
    "Жоден шлях відмови не переважає: кілька дають приблизно по {share} {whole}, наприклад {way}."
  "{table} gives the share {whole} that is due to each way of failing.":
    "{table} подає частку {whole}, що припадає на кожен шлях відмови."
  "Ways of failing: {about}": "Шляхи відмови: {about}"
  "Several parameters ({count}) matter most, such as {name}: 1% more of one changes {quantity} by about {change}%.":
    "Найбільше впливають кілька параметрів ({count}), наприклад {name}: зростання одного на 1% змінює {quantity} приблизно на {change}%."
  "The parameters that matter most are {names}: 1% more of one changes {quantity} by about {change}%.":
    "Найбільше впливають параметри {names}: зростання одного на 1% змінює {quantity} приблизно на {change}%."
  "The parameter that matters most is {names}: 1% more raises {quantity} by about {change}%.":
    "Найбільше впливає параметр {names}: його зростання на 1% збільшує {quantity} приблизно на {change}%."
  "{table} ranks the parameters by their effect on {quantity}.":
    "{table} упорядковує параметри за впливом на {quantity}."
  "The elasticity, found numerically, is the relative change of the result over that of the parameter.":
    "Еластичність, знайдена чисельно, є відношенням відносної зміни результату до відносної зміни параметра."
  "Parameter": "Параметр"
  "Elasticity": "Еластичність"
  "Elasticities of {quantity}": "Еластичності {quantity}"
  "The ways are the minimal cut sets; where several have failed at once, the likeliest counts.":
    "Шляхами є мінімальні перерізи; якщо відмовили одразу кілька, зараховується найімовірніший."
  "The first two together give {share}.": "Перші два разом дають {share}."
  "complement of the {about}": "доповнення до одиниці: {about}"
  "{symbol} ({about})": "{symbol} ({about})"
  "{symbol}": "{symbol}"
  "A probability near 1 is varied through its complement.": "Для ймовірності, близької до 1, змінюється її доповнення."
  "For the parameters left out it is at most {bound} in size.":
    "Для пропущених параметрів вона за модулем не перевищує {bound}."
  "No elasticity was found for {names}, which may matter too.":
    "Для {names} еластичність не знайдено, хоча вплив можливий."
  "all others ({count})": "усі інші ({count})"
  "The requirement “{about}” is met, at {value}.": "Вимогу «{about}» виконано: значення дорівнює {value}."
  "The requirement “{about}” is not met, at {value}.": "Вимогу «{about}» не виконано: значення дорівнює {value}."
  "{about}.": "{about}."
  "The exact result is": "Точний результат:"
  "At the given values a few terms carry the result, with an error of {error}:":
    "За заданих значень результат визначають кілька членів, з похибкою {error}:"
  "{error} in {measure}": "{error} для {measure}"
  "The exact form of {measure} is derived in {place}.": "Точний вираз для {measure} виведено окремо ({place})."
  "The command {command} gives it in full.": "Повний вираз дає команда {command}."
  "The exact form of {measure} has {size} characters, too many to print.":
    "Точний вираз для {measure} задовгий для друку (знаків: {size})."
  "The other models of this structure differ only as {table} shows, and are solved in the same way.":
    "Інші моделі цієї структури розв’язують так само; усі їхні відмінності показує {table}."
  "No closed form is given for {measure}, and a value needs those of all its parameters.":
    "Для {measure} немає виразу в замкненій формі, а для обчислення потрібні значення всіх параметрів."
  "The exact formula for {measure}, over {count} states, is too long as well.":
    "Задовгою є й точна формула для {measure} (станів: {count})."
  "An exact formula for {measure} would take in {count} states and fill many pages, so the value comes from solving the chain numerically.":
    "Точна формула для {measure} зайняла б багато сторінок (станів: {count}), тому значення отримано чисельним розв’язанням ланцюга."
  "No value is computed for {measure}, whose exact formula would take in {count} states and fill many pages.":
    "Значення {measure} не обчислено, а точна формула зайняла б багато сторінок (станів: {count})."
  "With the failure frequency {frequency}, the long-run number of failures in a unit of time, the other measures are":
    "Через параметр потоку відмов {frequency}, тобто усталену кількість відмов за одиницю часу, виражаються інші показники:"
  "Their exact results are": "Точні результати для них:"
  "From the measures of the model follow": "З показників моделі випливає:"
  "The value of {measure} comes from a numerical solution.": "Значення {measure} отримано чисельно."
  "It follows that": "Звідси"
  "Its main terms are those of {place}.": "Головні члени наведено в {place}."
  "The transition matrix {matrix} has the entries in {table}, and zeros elsewhere.":
    "Ненульові елементи матриці переходів {matrix} наведено в {table}."
  "the system": "системи"
  "The results in {table} hold at the values of the parameters in {notation}.":
    "Результати ({table}) отримано за наведених значень параметрів ({notation})."
  "{about} ({need} of {count} needed)": "{about} (потрібно {need} з {count})"
  "The system is made up of {about}.": "До складу системи входять: {about}."
  "Mean unavailability (PFDavg)": "Середній коефіцієнт простою (PFDavg)"
  "Failure frequency (PFH)": "Параметр потоку відмов (PFH)"
  "The results are formulas in the symbols of {notation}.":
    "Результати подано формулами; їхні позначення пояснює {notation}."
  "Main results": "Основні результати"
  "This report sets {count} models side by side.": "У звіті зіставлено моделі (усього {count})."
  "This report sets these models side by side: {about}.": "У звіті зіставлено такі моделі: {about}."
  "The system is modelled by a Markov chain, whose states follow from rules.":
    "Систему описує марковський ланцюг, стани якого задано правилами."
  "The system is modelled by a Markov chain that moves in steps.":
    "Систему описує марковський ланцюг із дискретним часом."
  "The system has {count} like units, whose order matters.":
    "Система складається з однакових елементів (усього {count}), порядок яких має значення."
  "The system is modelled by a fault tree with {count} basic events.":
    "Систему описує дерево відмов (базових подій: {count})."
  "The system is a group of {count} like units, of which {need} must work.":
    "Система є групою однакових елементів, у якій мають працювати {need} з {count}."
  "The system is modelled by {count} components.": "Модель системи складається з компонентів (усього {count})."
  "The results are those of {table}.": "Результати містить {table}."
  "Over the whole range of {x}, the best option is {best}.": "В усьому діапазоні {x} найкращим є варіант {best}."
  "The best option changes with {x}; at {values} it is {best}.":
    "Найкращий варіант залежить від {x}; за {values} це {best}."
  "The best option changes with {x}.": "Найкращий варіант залежить від {x}."
  "Subject of this report: {about}.": "Предмет звіту: {about}."
  "Appendix {number}": "дод. {number}"
  "{table} lists the {count} components.": "Компоненти системи (усього їх {count}) описано в {table}."
  "Until it first fails, the system moves among the {count} up states of {table}. It {start}.":
    "До першої відмови система перебуває в працездатних станах ({table}, усього їх {count}); {start}."
  "The number of a state is that of its failed units.": "Номер стану дорівнює кількості одиниць, що відмовили."
  "Up states of {model}": "Працездатні стани моделі {model}"
  "{units}; queue: {order}": "{units}; черга: {order}"
  "{units}; {names} awaiting switch-over": "{units}; очікування перемикання: {names}"
  "Name": "Назва"
  "the weight of state {i} against state {home} before the first failure":
    "вага стану {i} відносно стану {home} до першої відмови"
  "We reach {formula} through intermediate quantities, which {table} explains.":
    "Виразимо {formula} через допоміжні величини ({table})."
  "In turn,": "Послідовно знаходимо"
  "{meaning}, and likewise {names}": "{meaning}; те саме для {names}"
  "with {names} from {places}.": "де {names} визначено в {places}."
  "Rate {moves}, which enters other rates too": "Інтенсивність переходу {moves}, що входить і до інших інтенсивностей"
  "{figure} shows the states of the system and the transitions between them.":
    "Стани системи та переходи між ними показано на {figure}."
  "The system has {count} states, and is down in {names}.":
    "Кількість станів системи дорівнює {count}; непрацездатні з них: {names}."
