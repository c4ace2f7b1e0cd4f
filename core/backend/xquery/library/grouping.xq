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

declare function local:rejected($value as xs:string, $place as xs:string) {
  local:no-solution("the schema rejects " || local:quoted($value) || " at " || $place)
};

(: The rows, or else an empty one, as the schema requires one. :)
declare function local:at-least-one($rows as map(*)*, $nulls as xs:integer) as map(*)+ {
  if (exists($rows)) then $rows else map { "nulls": $nulls }
};

declare function local:once-each($values as xs:anyAtomicType*, $key as xs:string) {
  for $value in $values
  group by $same := $value
  where exists($value[2])
  return local:no-solution($key || " finds " || local:quoted($same) || " in two places")
};

(: Labels start above any that a constant happens to spell. Those of the nulls that nodes share come first. :)
declare variable $local:labels-taken := max((0, local:lookalikes($values)));

declare variable $local:shared-nulls := map:merge(
  for $null at $n in distinct-values($values[. instance of xs:QName])
  return map:entry($null, "_N" || $local:labels-taken + $n)
);

declare function local:labelled($value as xs:anyAtomicType?) as xs:string? {
  if ($value instance of xs:QName) then $local:shared-nulls($value) else $value
};

(: A null that only one node has. :)
declare function local:label($n as xs:integer) as xs:string {
  "_N" || $local:labels-taken + map:size($local:shared-nulls) + $n
};
