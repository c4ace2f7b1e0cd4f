(: Finds the nodes of the schema tree that no plain path gives. :)

(: For an outer join. BaseX 9.7 would optimise `allowing empty` wrongly. :)
declare function local:each-or-none($items as item()*) as array(*)+ {
  if (empty($items)) then [] else $items ! [.]
};

(: Each node once, in document order. Saxon 9.9 would take a grouped variable to be so already. :)
declare function local:each-once($nodes as node()*) as node()* {
  $nodes/.
};

(: string_agg() :)
declare function local:joined($texts as xs:string*, $separator as xs:string) as xs:string? {
  if (exists($texts)) then string-join($texts, $separator) else ()
};

(: Cuts a repeated sequence into its rounds. :)
declare function local:rounds($elements as element()*, $members as xs:string*, $neighbours as xs:string*) as array(*)* {
  for tumbling window $round in $elements
    start $next previous $last when not(local-name($last) || " " || local-name($next) = $neighbours)
  where local-name($next) = $members
  return array { $round }
};

(: The elements under $element that the schema tree puts at the end of a path, where a repeat leads back to its head.
   $kinds numbers the declarations by name, or by the parent's number and the name: those of the path are 1 to $end,
   and 0 leads nowhere. $depth is the element's place on the path, and negative if it has left the path there. :)
declare function local:reach(
  $element as element(), $kind as xs:integer, $depth as xs:integer,
  $end as xs:integer, $kinds as map(*), $nested-only as xs:boolean
) as element()* {
  for $child in $element/*
  let $names := ("Q{" || namespace-uri($child) || "}" || local-name($child), name($child))
  for $own in ((($names, "*") ! ($kind || "/" || .), $names) ! $kinds(.))[1][. != 0]
  let $goes-on := $depth > 0 and $own = $depth + 1 and $own <= $end
  let $place := if ($goes-on or $own <= abs($depth)) then $own else -abs($depth)
  return (
    $child[$place = $end and not($goes-on and $nested-only)],
    local:reach($child, $own, $place, $end, $kinds, $nested-only)
  )
};
