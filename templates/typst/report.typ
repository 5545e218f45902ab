#set document(title: <<title>>, author: <<authors>>, date: none)
#set page(
  paper: "a4",
  margin: (x: <<page.margin>>pt, top: <<page.head>>pt, bottom: <<page.foot>>pt),
  columns: <<page.columns>>,
  numbering: "1",
)
#set columns(gutter: <<page.gutter>>pt)
#set text(font: "New Computer Modern", size: <<page.font_size>>pt, lang: "<<language>>", overhang: false)
#set par(justify: true, leading: 0.55em, spacing: 0.95em)
#show regex("--+|,,|``|''|<" + "<|>" + ">"): set text(ligatures: false, features: (tlig: 0))
#set list(indent: 0.8em, spacing: 0.8em)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.7em, below: 1em)
#show heading: set par(justify: false)
#show heading: set text(hyphenate: false)
#show heading: it => block(sticky: true, if it.numbering == none { it.body } else {
  grid(columns: 2, column-gutter: 1em, counter(heading).display(it.numbering), it.body)
})
#show figure: set block(above: 1.5em, below: 1.5em)
#set figure(gap: 0.9em)
#set figure.caption(separator: ". ")
#show figure.caption: set text(size: 0.9em)
#show figure.caption: it => block(sticky: it.position == top, width: 100%, layout(size => {
  let words = [#it.supplement~#it.counter.display(it.numbering)#it.separator#it.body]
  block(width: 100%, align(if measure(words).width > size.width { left } else { center }, words))
}))
#set math.mat(column-gap: 1em, row-gap: 0.45em)
#show math.equation: set text(font: ("New Computer Modern Math", "New Computer Modern"))

<% include "typst/parts.typ" %>

#place(top + center, float: true, scope: "parent", clearance: 2em, block(width: 100%, {
  set par(justify: false)
  set text(hyphenate: false)
  if <<title>> != "" { block(above: 1em, below: 1.6em, text(size: 1.7em, <<title>>)) }
  if <<authors>> != "" { block(text(size: 1.15em, <<authors>>)) }
<% if abstract %>
  block(above: 2em, width: 86%, {
    set text(size: 0.9em, hyphenate: auto)
    strong(<<names.abstract>>)
    set par(justify: true)
    align(left)[<<abstract>>]
  })
<% endif %>
}))

<<body>>
