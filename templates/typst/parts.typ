// The body calls these functions. Whatever is wider than its column leaves an <overfull> record, which derive reports.
#let overfull(excess) = if excess > 1pt { [#metadata((page: here().page(), points: excess.pt()))<overfull>] }

// Letter by letter, since Typst would keep the spaces of the source around a string.
#let word(letters) = math.class("normal", math.upright(
  letters.clusters().map(c => if c == " " { h(0.33em) } else { math.class("normal", symbol(c)) }).join(),
))
#let tall(formula) = box(inset: (y: 0.15em), text(top-edge: "bounds", bottom-edge: "bounds", formula))
#let paragraph(leads: false, body) = block(sticky: leads, width: 100%, par(body))

#let refer(kind, word, target) = context {
  let counted = (
    equation: math.equation,
    table: figure.where(kind: table),
    figure: figure.where(kind: image),
    section: heading,
    source: "source",
  )
  let pattern = if kind == "section" { query(target).first().numbering } else {
    (equation: "(1)", source: "[1]").at(kind, default: "1")
  }
  link(target, word + numbering(pattern, ..counter(counted.at(kind)).at(target)))
}

// Each line is (left, right, label) and an equation of its own, so that a long system can run over pages.
// No page ends after a line that is `tied`.
#let equations(tied: (), ..lines) = block(
  above: 1em,
  below: 1em,
  width: 100%,
  breakable: tied.slice(0, -1).contains(false),
  sticky: tied.last(),
  layout(size => {
  let width(body) = measure(math.equation(block: true, body)).width
  let rows = lines.pos().map(((lhs, rhs, target)) => (
    body: lhs.body + rhs.body,
    lhs: width(lhs.body),
    target: target,
  ))
  let widest = calc.max(..rows.map(row => row.lhs))
  let total = widest + calc.max(..rows.map(row => width(row.body) - row.lhs))
  let room = size.width - 2.6em.to-absolute()
  overfull(total - room)
  let indent = calc.max(0pt, calc.min((size.width - total) / 2, room - total))
  show math.equation.where(block: true): set align(left)
  show math.equation.where(block: true): set block(above: 0.75em, below: 0.75em)
  let together = ()
  for (i, row) in rows.enumerate() {
    let numbering = if row.target != none { "(1)" }
    together.push[#math.equation(block: true, numbering: numbering, h(indent + widest - row.lhs) + row.body)#row.target]
    if not tied.at(i) or i == rows.len() - 1 {
      block(above: 0.75em, below: 0.75em, width: 100%, breakable: false, together.join())
      together = ()
    }
  }
}))

#let picture(body, caption, target, wide: false) = {
  let placed = if wide { (placement: top, scope: "parent") } else { (:) }
  [#figure(body, caption: caption, kind: image, supplement: <<names.figure>>, ..placed)#target]
}

#let pad-x = 0.6em
#let data(caption, target, widths, aligns, header, long: false, continued: false, wide: false, ..cells) = {
  let body = {
    set text(size: 0.9em)
    set par(justify: false, leading: 0.5em)
    // Cells that span an empty last column keep the first three rows together, and the last three.
    let rows = cells.pos().chunks(widths.len())
    let ties = range(rows.len()).map(_ => ([],))
    if long and rows.len() >= 6 {
      for start in (0, rows.len() - 3) {
        ties.at(start) = (table.cell(rowspan: 3, breakable: false)[],)
        ties.at(start + 1) = ()
        ties.at(start + 2) = ()
      }
    }
    table(
      columns: widths + (0pt,),
      align: (x, y) => aligns.at(x, default: left) + if y == 0 { bottom } else if widths.all(w => w == auto) { horizon } else { top },
      stroke: none,
      inset: (x, y) => (x: if x < widths.len() { pad-x } else { 0pt }, y: if y == 0 { 0.55em } else { 0.36em }),
      table.header(table.hline(stroke: 0.8pt), ..header, [], table.hline(stroke: 0.5pt)),
      ..rows.zip(ties).flatten(),
      table.hline(stroke: 0.8pt),
    )
  }
  show figure: set block(breakable: long)
  set figure.caption(position: top)
  set table.cell(breakable: false)
  // The table itself follows the caption, or else the caption could stay behind at the foot of a page.
  let checked = body + place(layout(size => overfull(measure(body).width - size.width)))
  let captioned = if continued {
    block(above: 1.5em, below: 1.5em, breakable: long, width: 100%, align(center, {
      block(sticky: true, text(size: 0.9em, [#refer("table", <<names.table>> + " ", target) (#<<names.continued>>)]))
      checked
    }))
  } else {
    [#figure(checked, caption: caption, kind: table, supplement: <<names.table>>)#target]
  }
  if wide { place(top + center, float: true, scope: "parent", captioned) } else { captioned }
}

#let sources(..entries) = {
  heading(numbering: none, <<names.sources>>)
  for (number, (target, body)) in entries.pos().enumerate(start: 1) {
    grid(columns: (2em, 1fr), [#counter("source").step()#metadata(none)#target\[#number\]], body)
  }
}
