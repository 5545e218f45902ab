<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<# Sizes are in half points, and spaces in twentieths of a point. #>
<% macro style(name, size=22, before=0, after=0, align="left", bold=false, keep=false, list=none, level=none) %>
<w:style w:type="paragraph" w:styleId="<<name.title().replace(" ", "")>>">
  <w:name w:val="<<name>>"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr>
    <% if keep %><w:keepNext/><% endif %>
    <% if list %><w:numPr><w:ilvl w:val="<<level>>"/><w:numId w:val="<<list>>"/></w:numPr><% endif %>
    <w:spacing w:before="<<before>>" w:after="<<after>>"/><w:jc w:val="<<align>>"/>
    <% if level is not none %><w:outlineLvl w:val="<<level>>"/><% endif %>
  </w:pPr>
  <w:rPr><% if bold %><w:b/><% endif %><w:sz w:val="<<size>>"/></w:rPr>
</w:style>
<% endmacro %>
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults>
  <w:rPrDefault><w:rPr>
    <w:rFonts w:ascii="Cambria" w:hAnsi="Cambria" w:cs="Cambria"/><w:sz w:val="22"/><w:lang w:val="<<language>>"/>
  </w:rPr></w:rPrDefault>
  <w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>
</w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
<<style("Body Text", before=100, after=100)>>
<<style("First Paragraph", before=140, after=100)>>
<<style("Before Equation", before=140, after=60, keep=true)>>
<<style("Compact", before=30, after=30)>>
<<style("Title", size=34, after=240, align="center", keep=true)>>
<<style("Author", size=24, after=240, align="center", keep=true)>>
<<style("Abstract Title", size=20, before=120, align="center", bold=true, keep=true)>>
<<style("Abstract", size=20, before=80, after=80)>>
<% for name, list in [("heading", 901), ("Appendix", 902)] %>
<<style(name ~ " 1", size=28, before=360, after=120, bold=true, keep=true, list=list, level=0)>>
<<style(name ~ " 2", size=24, before=260, after=100, bold=true, keep=true, list=list, level=1)>>
<% endfor %>
<<style("Unnumbered Heading", size=28, before=360, after=120, bold=true, keep=true, level=0)>>
<<style("Equation", before=50, after=50)>>
<<style("Figure", before=200, align="center", keep=true)>>
<<style("Image Caption", size=20, before=100, after=220, align="center")>>
<<style("Table Caption", size=20, before=220, after=100, align="center", keep=true)>>
<<style("Table Text", size=20, before=40, after=40)>>
<<style("Table Text Kept", size=20, before=40, after=40, keep=true)>>
<<style("Bibliography", after=80)>>
<w:style w:type="table" w:styleId="Table">
  <w:name w:val="Table"/>
  <w:tblPr>
    <w:jc w:val="center"/>
    <w:tblBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="8"/></w:tblBorders>
    <w:tblCellMar><w:left w:w="100" w:type="dxa"/><w:right w:w="100" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:trPr><w:cantSplit/></w:trPr>
  <w:tcPr><w:vAlign w:val="center"/></w:tcPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders><w:vAlign w:val="bottom"/></w:tcPr>
  </w:tblStylePr>
</w:style>
<w:style w:type="table" w:styleId="Equations">
  <w:name w:val="Equations"/>
  <w:tblPr><w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>
  <w:trPr><w:cantSplit/></w:trPr>
  <w:tcPr><w:vAlign w:val="center"/></w:tcPr>
</w:style>
</w:styles>
