<# The numbers of sections and the letters of appendices. They join the lists that pandoc defines. #>
<% for list, style, format in [(901, "Heading", "decimal"), (902, "Appendix", "upperLetter")] %>
<w:abstractNum w:abstractNumId="<<list>>">
  <w:multiLevelType w:val="multilevel"/>
  <% for format, text in [(format, "%1"), ("decimal", "%1.%2")] %>
  <w:lvl w:ilvl="<<loop.index0>>">
    <w:start w:val="1"/><w:numFmt w:val="<<format>>"/><w:pStyle w:val="<<style>><<loop.index>>"/>
    <w:lvlText w:val="<<text>>"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="567" w:hanging="567"/></w:pPr>
  </w:lvl>
  <% endfor %>
</w:abstractNum>
<% endfor %>
<w:num w:numId="901"><w:abstractNumId w:val="901"/></w:num>
<w:num w:numId="902"><w:abstractNumId w:val="902"/></w:num>
