(: For mappings that need no chase, as one pass of grouping does all their merges. :)

(: The value that the merged nodes agree on, if they have any. true() stands for a node without one. :)
declare function local:one($values as xs:anyAtomicType*, $place as xs:string) as xs:anyAtomicType? {
  let $distinct := distinct-values($values[not(. instance of xs:boolean)])
  return
    if (empty($distinct[2])) then $distinct
    else local:no-solution($place || " would have to be both " || local:quoted($distinct[position() <= 2]))
};

(: The same where a value has several spellings, of which the greatest is kept. `compared` has one for each value. :)
declare function local:one-spelling($values as xs:anyAtomicType*, $compared as xs:anyAtomicType*, $place as xs:string) {
  let $texts := $values[. instance of xs:string]
  return if (exists($texts) and empty(distinct-values($compared)[2])) then max($texts) else local:one($values, $place)
};

(: The same for a few steps that no key merges, of which the first decides. :)
declare function local:first-spelling($values as xs:anyAtomicType*, $compared as xs:anyAtomicType*, $place as xs:string) {
  local:one-spelling($values, $compared, $place) ! ($values[. instance of xs:string], .)[1]
};

declare function local:rejected($value as xs:string, $place as xs:string) {
  local:no-solution("the schema rejects " || local:quoted($value) || " at " || $place)
};

(: The elements, if their parent has room for them. Too many that differ in a value can never be fewer. :)
declare function local:at-most($elements as element()*, $room as xs:integer, $place as xs:string) as element()* {
  let $why := "there is room for " || $room || " of " || $place || ", and not for " || count($elements)
  return
    if (count($elements) <= $room) then $elements
    else if (local:surely-different($elements) > $room) then local:no-solution($why)
    else local:undecided($why)
};

declare function local:surely-different($nodes as node()*) as xs:integer {
  max((
    count(distinct-values($nodes[empty(*)] ! string()[not(local:is-unknown(.))])),
    for $child in $nodes/(@*, *)
    group by $name := node-name($child)
    where count($child) = count($child/..)
    return local:surely-different($child)
  ))
};

declare function local:once-each($values as xs:anyAtomicType*, $key as xs:string) {
  for $value in $values
  group by $same := $value
  where exists($value[2])
  return local:no-solution($key || " finds " || local:quoted($same) || " in two places")
};

(: Equal for equal arguments of a dependency, and nothing if one is missing. Each has its values in an array. :)
declare function local:arguments($function as xs:string, $fields as array(*)*) as xs:string? {
  let $values := $fields ! ?*[not(. instance of xs:boolean)][1]
  where count($values) = count($fields)
  return local:signature(($function, $values))
};

(: The values that nodes have, by their arguments. :)
declare function local:by-arguments($uses as array(*)*) as map(*) {
  map:merge(
    for $use in $uses[exists(?1)]
    group by $arguments := $use?1
    return map:entry($arguments, distinct-values($use?2))
  )
};

(: The start of the text of a null, until local:labelled() has counted them. No document has it. :)
declare variable $local:mark := "&#xFDD0;" || current-dateTime();

declare function local:is-unknown($text as xs:string) as xs:boolean {
  starts-with($text, $local:mark)
};

(: The same null for the same name. Without a name it stands nowhere else. :)
declare function local:unknown($name as xs:anyAtomicType?) as xs:string {
  $local:mark || $name ! ("=" || (if (. instance of xs:QName) then namespace-uri-from-QName(.) else .))
};

(: A null at a place that takes labels only up to so many digits. :)
declare function local:short-unknown($digits as xs:integer, $path as xs:string) as xs:string {
  $local:mark || $digits || " " || $path
};

(: The document with _N1, _N2 and so on for its nulls, but for the labels that constants happen to spell. :)
declare function local:labelled($root as element()) as element() {
  let $values := $root/descendant-or-self::* ! (@*, text())
  let $nulls := distinct-values($values[local:is-unknown(.)] ! local:null-at(.))
  return
    if (empty($nulls)) then $root
    else
      let $is-taken := map:merge(local:lookalikes($values ! string()) ! map:entry(., true()))
      let $numbers := array { (1 to count($nulls) + map:size($is-taken))[not($is-taken(.))] }
      return local:with-labels($root, map:merge(for $null at $n in $nulls return map:entry($null, "_N" || $numbers($n))))
};

declare function local:null-at($node as node()) as xs:string {
  if (starts-with($node, $local:mark || "=")) then string($node) else generate-id($node)
};

declare function local:with-labels($node as node(), $labels as map(*)) as node() {
  if ($node instance of element()) then element { node-name($node) } {
    in-scope-prefixes($node)[empty($node/..)][not(. = ("", "xml"))] ! namespace { . } { namespace-uri-for-prefix(., $node) },
    ($node/@*, $node/node()) ! local:with-labels(., $labels)
  }
  else if (not(local:is-unknown($node))) then $node
  else
    let $label := $labels(local:null-at($node))
    let $limit := tokenize(substring-after($node, $local:mark)[not(starts-with(., "="))]) (: with short-labels :)
    let $label := if (string-length($label) > $limit[1] ! (xs:integer(.) + 2)) then local:required((), $limit[2]) else $label (: with short-labels :)
    return if ($node instance of attribute()) then attribute { node-name($node) } { $label } else text { $label }
};
