(: What the passes over the drafts call. The names that start with xsl: stand for instructions. :)

(: In a draft a null starts with two characters that Unicode keeps for a program's own use. Alone, they are a null that
   stands nowhere else. :)
declare variable $local:unknown := codepoints-to-string((64976, 65007));

declare function local:spelt-apart($values as item()*) as xs:string {
  string-join($values ! (if (. instance of node()) then generate-id() else encode-for-uri(.)), "/")
};

(: The same null for the same arguments, and nothing if one of them is missing. :)
declare function local:new($function as xs:string, $arity as xs:integer, $arguments as item()*) as xs:string? {
  ($local:unknown || local:spelt-apart(($function, $arguments)))[count($arguments) = $arity]
};

declare function local:converted($value as item()?, $path as xs:string) {
  if (exists($value)) then $value else error(
    QName("urn:espalier:error", "unconverted"),
    "cannot convert a value of " || $path || "; if this is meant, add a line that starts: allow unconverted"
  )
};

declare function local:unsolvable($node as node(), $why as xs:string) {
  error(
    QName("urn:espalier:error", "no-solution"),
    "no solution: /" || string-join($node/ancestor-or-self::*/name(), "/") || $node/self::attribute() ! ("/@" || name()) || $why
  )
};

(: One element with all that these have. In XSLT, groups stand in the order of their first members. :)
declare function local:merge($drafts as element()+) as element() {
  if (empty($drafts[2]) and $drafts/text()) then $drafts
  else $drafts[1] ! xsl:copy(., (
    for $attribute in $drafts ! @*
    group by $name := name($attribute)
    return attribute { node-name($attribute[1]) } { local:agreed($attribute) },
    for $child in $drafts ! *
    group by $identity := string(local:identity($child))
    return local:merge($child),
    if ($drafts/*) then () else text { local:agreed($drafts) }
  ))
};

declare function local:identity($draft as element()) as xs:string {
  xsl:apply-templates.identity($draft)
};

(: A draft that lacks a field of its key is the same as no other. :)
declare function local:by-key($draft as element(), $arity as xs:integer, $fields as xs:string*) as xs:string {
  if (count($fields) = $arity) then name($draft) || "/" || local:spelt-apart($fields) else "#" || generate-id($draft)
};

declare function local:known($nodes as node()*) as xs:string* {
  ($nodes ! string())[. ne $local:unknown]
};

(: A null yields to a constant. Of the spellings of one value, the greatest is kept. :)
declare function local:agreed($nodes as node()+) as xs:string {
  let $values := distinct-values($nodes[local:known(.) ! true()] ! local:compared(.))
  return
    if (exists($values[2])) then local:unsolvable($nodes[1], " would have to be both " || $values[1] || " and " || $values[2])
    else (max(local:known($nodes)), $local:unknown)[1]
};

declare function local:valid($node as node(), $is-valid as xs:boolean) {
  if ($is-valid) then ()
  else if (not(matches($node, "^_N[0-9]+$"))) then local:unsolvable($node, " cannot be " || $node)
  else error(QName("urn:espalier:error", "placeholder"), name($node) || " needs a value and has none, so one would be made up")
};

declare function local:null-in($value as node()) as xs:string? {
  if ($value = $local:unknown) then generate-id($value) else string($value)[starts-with(., $local:unknown)]
};

(: _N1, _N2 and so on for the nulls, without the labels that constants happen to spell. :)
declare function local:labels($tree as element()) as map(*) {
  let $values := $tree//(@*[name() ne "espalier-identity"] | text())
  let $nulls := distinct-values($values ! local:null-in(.))
  let $taken := map:merge($values[contains(., "_N")] ! tokenize(.) ! map:entry(., true()))
  let $labels := ((1 to count($nulls) + map:size($taken)) ! ("_N" || .))[not($taken(.))]
  return map:merge(for $n in 1 to count($nulls) return map:entry($nulls[$n], $labels[$n]))
};

declare function local:labelled($element as element(), $labels as map(*)) as element() {
  $element ! xsl:copy(., (
    for $attribute in @*[name() ne "espalier-identity"]
    return attribute { node-name($attribute) } { (local:null-in($attribute) ! $labels(.), $attribute)[1] },
    for $child in node()
    return if ($child/self::*) then local:labelled($child, $labels) else text { (local:null-in($child) ! $labels(.), $child)[1] }
  ))
};
