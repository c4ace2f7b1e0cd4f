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

(: The same text for equal values of a list, a union or a period, and in their order. Each item is read as the first
   of the $members that takes it. :)
declare function local:typed-key($text as xs:string?, $members as xs:string*) as xs:string? {
  $text ! string-join(
    for $item in (if ($members = "list") then tokenize(.) else .)
    return (($members ! local:member-key($item, .)), "s" || normalize-space($item))[1],
    " "
  )
};

declare function local:member-key($text as xs:string, $member as xs:string) as xs:string? {
  let $token := normalize-space($text)
  return switch ($member)
    case "integer" return $token[matches(., "^[-+]?[0-9]+$")] ! ("a" || local:untyped-key(.))
    case "decimal" return $token[. castable as xs:decimal] ! ("a" || local:untyped-key(.))
    case "double" return local:double($token) ! ("a" || local:untyped-key(string(local:double-key(.))))
    case "date" return $token[. castable as xs:date] ! ("b" || local:instant-key(local:date(.)))
    case "dateTime" return $token[. castable as xs:dateTime] ! ("b" || local:instant-key(local:date(.)))
    case "period" return local:period-key($token)
    case "time" return local:time($token) ! ("c" || local:instant-key(.))
    case "duration"
      return local:duration($token) ! ("d" || local:untyped-key(string(local:duration-key(.))) || " " || local:months(.))
    case "boolean" return local:boolean($token) ! ("e" || .)
    case "hexBinary" return $token[. castable as xs:hexBinary] ! ("f" || lower-case(.))
    case "base64Binary" return $token[. castable as xs:base64Binary] ! ("g" || translate(., " ", ""))
    case "string" return "s" || $text
    case "token" return "s" || $token
    default return ()
};

declare function local:instant-key($moment as xs:dateTime?) as xs:string? {
  $moment ! local:untyped-key(string(local:seconds(. - xs:dateTime("1970-01-01T00:00:00Z"))))
};

(: A period goes by its first moment, and one without a year stands in 1972. :)
declare function local:period-key($token as xs:string) as xs:string? {
  let $own := replace($token, "(Z|[-+][0-9][0-9]:[0-9][0-9])$", "")
  let $start :=
    if ($token castable as xs:gYear) then ($own || "-01-01", "1")
    else if ($token castable as xs:gYearMonth) then ($own || "-01", "2")
    else if ($token castable as xs:gMonthDay) then ("1972" || substring($own, 2), "3")
    else if ($token castable as xs:gMonth) then ("1972" || substring($own, 2) || "-01", "4")
    else if ($token castable as xs:gDay) then ("1972-12" || substring($own, 3), "5")
    else ()
  where exists($start)
  return "b" || local:instant-key(local:date($start[1] || substring($token, string-length($own) + 1))) || " " || $start[2]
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
