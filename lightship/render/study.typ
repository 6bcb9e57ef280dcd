// Lays out the blocks of blocks.py. Their strings are shown as they are; only `maths` is evaluated.
#let study = json(bytes(sys.inputs.study))

#let accent = rgb("#1d4e79")
#let faint = rgb("#56616d")
#let amber = rgb("#d99a1e")
#let tint = rgb("#eef3f8")
#let hairline = 0.3pt + rgb("#c9d0d8")

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() <= most { words } else { letters.slice(0, most - 1).join() + "…" }
}
#let small(body) = text(size: 8.3pt, fill: faint, weight: "regular", body)

#set document(title: "Weight study: " + shortened(study.title, 200))
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "GB", number-width: "tabular")
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 2.1cm, top: 2.3cm, bottom: 2.1cm),
  header: context if here().page() > 1 { small[#shortened(study.title, 70) #h(1fr) Weight study] },
  footer: context small[#study.subtitle #h(1fr) Page #counter(page).display("1 of 1", both: true)],
)
#set heading(numbering: "1.1")
#show heading: set text(fill: accent)
#show heading.where(level: 1): set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 2): set block(above: 1.4em, below: 0.7em)
#show figure.caption: set text(size: 9.3pt)
// A name without spaces must still wrap.
#show regex("[^\s\u{200b}]{26,}"): it => it.text.clusters().join(sym.zws)
// A figure stays on the line of its unit.
#show regex("\\d (%|(t|m|kW|kn)\\b)"): it => it.text.replace(" ", sym.space.nobreak)

// What must not break may not be taller than a page.
#let is-wordy(line) = line.cells.any(cell => cell.len() > 200) or line.detail.len() > 1000

// A last column of no width spans a line and the small print under it, which keeps them on one page.
#let line-cells(line, count, notes) = {
  if line.style == "heading" {
    let cell = table.cell(colspan: count + 1, align: left, fill: tint, strong(line.cells.first()))
    return (table.header(level: 2, cell),)
  }
  let long = is-wordy(line)
  let indented(body) = if line.indent > 0 { pad(left: line.indent * 9pt, body) } else { body }
  let under(body, ..style) = table.cell(colspan: count, breakable: long, align: left, ..style, body)
  let small-print = ()
  if line.detail != "" {
    small-print.push(under(indented(small(line.detail)), stroke: (top: 0pt), inset: (top: 0.5pt, right: 3cm)))
  }
  if notes != () {
    let stroke = (top: 0.6pt + accent, bottom: none)
    small-print.push(under(small(notes.join(linebreak())), stroke: stroke, inset: (x: 0pt, top: 6pt, bottom: 0pt)))
  }
  let styled(cell) = if line.style == "plain" { cell } else { strong(cell) }
  let cells = (
    table.cell(breakable: long, indented(styled(line.cells.first()))),
    ..line.cells.slice(1).map(cell => table.cell(breakable: long, styled(cell))),
    table.cell(rowspan: 1 + small-print.len(), breakable: long, inset: 0pt, stroke: none)[],
    ..small-print,
  )
  if line.style == "lead" { (table.header(level: 2, ..cells),) } else { cells }
}

// In a crowded table the unit goes on a line of its own, which keeps its column narrow.
#let column-heading(words, narrow) = {
  let parts = words.split(" (")
  strong(if narrow and parts.len() == 2 [#parts.first() \ (#parts.last()] else { words })
}

// A short table stays on one page.
#let is-long(it) = json.encode(it, pretty: false).len() > 2000 or it.lines.any(is-wordy)

#let tables = counter("tables")
#let show-table(it) = block(above: 1.3em, below: 1.3em, breakable: is-long(it), {
  let count = it.headings.len()
  let gap = if count > 6 { 5pt } else if count > 4 { 9pt } else { 16pt }
  set text(size: 9.3pt)
  set par(leading: 0.42em)
  if it.title != "" {
    tables.step()
    block(sticky: true, below: 0.6em)[*Table #context tables.display().* #it.title]
  }
  table(
    columns: range(count).map(index => if index in it.wide { 1fr } else { auto }) + (0pt,),
    align: (index, _) => if it.numeric.at(index, default: false) { right } else { left },
    inset: (index, _) => (left: if index == 0 { 4pt } else { gap }, right: 4pt, y: 3.6pt),
    stroke: (_, y) => (top: if y <= 1 { 0.6pt + accent } else { hairline }, bottom: 0.6pt + accent),
    table.header(..it.headings.zip(it.numeric).map(pair => column-heading(pair.first(), pair.last() and count > 4)), []),
    ..for (row, line) in it.lines.enumerate(start: 1) {
      line-cells(line, count, if row == it.lines.len() { it.notes } else { () })
    },
  )
})

#let show-headline(it) = grid(
  columns: it.cards.map(_ => 1fr),
  gutter: 7pt,
  inset: 9pt,
  fill: tint,
  ..it.cards.map(card => {
    set par(spacing: 0.65em, leading: 0.42em)
    par(text(size: 9.5pt, card.label))
    par(text(size: 21pt, weight: "bold", fill: accent, card.value))
    par(text(size: 9.5pt, weight: "bold", card.beneath))
    par(text(size: 8.8pt, fill: faint, card.basis))
    if card.marks != () { par(text(size: 8.3pt, fill: amber.darken(30%), strong(card.marks.join(" · ")))) }
  }),
)

// A signed row has lines for a signature and a date. In the other, the first two boxes hold long names.
#let show-boxes(it) = block(above: 1em, breakable: false, grid(
  columns: if it.signed { it.entries.map(_ => 1fr) } else { (3fr, 3fr, 1.5fr, 2.1fr) },
  stroke: 0.6pt + accent,
  inset: 6pt,
  align: top,
  ..it.entries.map(((label, words)) => {
    set par(spacing: 0.55em, leading: 0.42em)
    par(small(label))
    par(text(size: if words.len() > 40 { 9pt } else { 10.5pt }, shortened(words, 300) + sym.space.nobreak))
  }),
  ..if it.signed {
    for (label, height) in (("Signature", 1.25cm), ("Date", 0.5cm)) {
      it.entries.map(_ => grid.cell(stroke: (top: hairline), block(height: height, align(bottom, small(label)))))
    }
  },
))

#let show-bullets(it) = {
  set text(size: 9.6pt)
  let body = {
    if it.title != "" { block(sticky: true, strong(it.title)) }
    list(spacing: 0.7em, ..it.texts)
  }
  if it.alert {
    block(width: 100%, stroke: (left: 2pt + amber), inset: (left: 9pt, y: 3pt), above: 1.2em, body)
  } else { block(above: 1.2em, body) }
}

#let show-figure(it) = block(above: 1.3em, below: 1.5em, width: 100%, figure(
  image(bytes(it.svg), format: "svg", width: 90%, alt: it.caption),
  caption: it.caption,
))

// Equations stand side by side. None can wrap, so one that is too long for the line is shrunk.
#let side-by-side(maths) = layout(room => {
  set par(leading: 0.7em)
  set text(top-edge: "bounds", bottom-edge: "bounds")
  let boxes = maths.map(source => {
    let equation = $display(#eval(source, mode: "math"))$
    box(text(size: calc.min(1, 0.98 * room.width / measure(equation).width) * 1em, equation))
  })
  boxes.join(h(2.2em, weak: true))
})

#let show-equations(it) = block(above: 1.25em, breakable: json.encode(it).len() > 2500, grid(
  columns: (2.4em, 1fr),
  text(size: 9.6pt, fill: accent, strong(it.label)),
  {
    set text(size: 9.6pt)
    set par(leading: 0.42em)
    let fact(label, words) = block(spacing: 0.5em, small[_#label;_ #words])
    block(sticky: true, strong(it.title))
    for variant in it.variants {
      block(spacing: 0.75em, side-by-side(variant.maths))
      for use in variant.uses { fact[For][#use] }
    }
    for (label, words) in it.facts { fact(label + ":", words) }
  },
))

#let show-contents(_) = block(above: 1.6em, breakable: false, {
  set text(size: 9.6pt)
  block(below: 0.7em, text(fill: accent, weight: "bold", size: 11pt)[Contents])
  outline(title: none, depth: 1)
})

#let shown = (
  heading: it => heading(level: it.level, it.text),
  paragraph: it => if it.strong { block(below: 0.7em, text(size: 11.5pt, strong(it.text))) } else { par(it.text) },
  table: show-table,
  headline: show-headline,
  boxes: show-boxes,
  bullets: show-bullets,
  figure: show-figure,
  sources: it => text(size: 9.3pt, enum(numbering: "[1]", spacing: 0.6em, ..it.texts)),
  equations: show-equations,
  contents: show-contents,
)

#let masthead = {
  block(below: 0.5em, text(size: 12pt, fill: faint, tracking: 0.08em, upper[Weight study]))
  block(above: 0.9em, {
    set par(leading: 0.35em)
    text(size: if study.title.len() > 60 { 15pt } else { 24pt }, weight: "bold", shortened(study.title, 300))
  })
  block(above: 0.9em, text(fill: faint, study.subtitle))
}

// A paragraph stays with the table or the equations that it introduces.
#let show-all(blocks) = for (it, next) in blocks.zip(blocks.slice(calc.min(1, blocks.len())) + (none,)) {
  let introduces = it.kind == "paragraph" and next != none and next.kind in ("table", "equations")
  if introduces { block(sticky: true, shown.at(it.kind)(it)) } else { shown.at(it.kind)(it) }
}

// What is signed stands on one page with the signatures, in smaller print if it must.
#let first-page(blocks, signatures) = page(layout(room => {
  set heading(numbering: none, outlined: false)
  show heading: set text(size: 13pt)
  let body = masthead + show-all(blocks)
  let foot = show-boxes(signatures)
  let free = room.height - measure(foot, width: room.width).height - 0.5cm
  let fits(factor) = factor < 0.2 or factor * measure(body, width: room.width / factor).height <= free
  let factor = range(100, 9, step: -3).map(pct => pct / 100).find(fits)
  block(height: room.height, width: 100%, {
    let sized = block(width: room.width / factor, height: free / factor, body)
    place(top + left, scale(factor * 100%, origin: top + left, sized))
    place(bottom, foot)
  })
}))

#let signed = study.blocks.position(it => it.kind == "boxes" and it.signed)
#if signed == none { masthead } else { first-page(study.blocks.slice(0, signed), study.blocks.at(signed)) }

#let rest = study.blocks.slice(if signed == none { 0 } else { signed + 1 })
#let lettered = rest.position(it => it.kind == "appendices")
#if lettered == none { show-all(rest) } else {
  show-all(rest.slice(0, lettered))
  counter(heading).update(0)
  set heading(numbering: "A.1")
  show-all(rest.slice(lettered + 1))
}
