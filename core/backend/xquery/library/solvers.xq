(:~ The value of an operand: ["x", n] is a column of the firing, ["z", n] a constant, and ["text", s] a string.
    A constant that nothing has settled is an integer. :)
declare function local:operand($operand as array(*), $tuple as array(*), $z as array(*)) as xs:anyAtomicType {
  switch ($operand?1)
    case "x" return $tuple($operand?2)
    case "z" return $z($operand?2)
    default return $operand?2
};

(:~ Whether ["=", a, b], ["!=", a, b] or ["is", a, ["type", n]] holds. :)
declare function local:is-true($atom as array(*), $tuple as array(*), $z as array(*)) as xs:boolean {
  let $left := local:operand($atom?2, $tuple, $z)
  let $right := local:operand($atom?3, $tuple, $z)
  return switch ($atom?1)
    case "=" return deep-equal($left, $right)
    case "!=" return not(deep-equal($left, $right))
    default return $left instance of xs:integer or ($left instance of xs:string and local:has-type($left, $right))
};

(:~ The first of the ways whose clause holds. :)
declare function local:first-way($ways as map(*)*, $tuple as array(*), $z as array(*)) as map(*)? {
  head($ways[every $atom in ?clause satisfies local:is-true($atom, $tuple, $z)])
};

(:~ The firings of a part: those of its rule that lack just the columns that it lacks. :)
declare function local:firings-of($part as map(*), $all as map(*)*) as map(*)* {
  for $firing in $all[?rule eq $part?rule]
  let $missing := (1 to array:size($firing?values))[empty($firing?values(.))]
  where deep-equal($missing, $part?missing)
  return $firing
};

(:~ The parts that have firings, each with their tuples. :)
declare function local:with-tuples($parts as map(*)*, $all as map(*)*) as map(*)* {
  for $part in $parts
  let $tuples := local:firings-of($part, $all)?values
  where exists($tuples)
  return map:put($part, "tuples", $tuples)
};

(:~ The firings in order, each with the way that was chosen for its number, or else the first that it can take. :)
declare function local:with-ways($parts as map(*)*, $all as map(*)*, $z as array(*), $chosen as map(*)) as map(*)* {
  for $part in $parts, $firing in local:firings-of($part, $all)
  let $way := local:first-way(local:ways-for($firing, $part?ways, $chosen), $firing?values, $z)
  order by $firing?number
  return
    if (exists($way)) then map:put($firing, "way", $way?id)
    else local:undecided("no placeholder was found that rule " || $part?rule || " can do with")
};

declare function local:ways-for($firing as map(*), $ways as map(*)*, $chosen as map(*)) as map(*)* {
  if (map:contains($chosen, $firing?number)) then $chosen($firing?number) else $ways
};

(:~ The numbers of the firings that equal an earlier one. :)
declare variable $local:repeats := map:merge(
  for $firing in $all.firings
  let $number := $firing?number
  group by $rule := $firing?rule,
    $values := string-join((1 to array:size($firing?values)) ! local:signature($firing?values(.)), ",")
  return tail($number) ! map:entry(., true())
);

declare function local:without-repeats($all as map(*)*, $ways as xs:integer*) as map(*)* {
  $all[not(?way = $ways and $local:repeats(?number))]
};

(:~ The numbers of the constants that nothing has settled. :)
declare function local:unsettled($z as array(*)) as xs:integer* {
  (1 to array:size($z))[$z(.) instance of xs:integer]
};

(:~ The `constants`, and `ways` for some firings, that give equal firings fixed nodes of their own while any are free.
    From the start, the nodes stand in the order of the firings. That may leave no room for a later one. :)
declare function local:apart($parts as map(*)*, $z as array(*)) as map(*) {
  let $as-solved := map { "constants": $z, "ways": map { } }
  return
    if (empty(local:unsettled($z)) or map:size($local:repeats) eq 0) then $as-solved
    else
      let $all :=
        for $part in $parts, $firing in local:firings-of($part, $all.firings)
        order by $firing?number
        return map:put($firing, "ways", $part?ways)
      return head((
        for $start in (array { 1 to array:size($z) }, $z)
        let $found := local:settled-in-order($all, $start, map { })
        where every $firing in $all satisfies exists(
          local:first-way(local:ways-for($firing, $firing?ways, $found?ways), $firing?values, $found?constants)
        )
        return $found,
        $as-solved
      ))
};

(:~ The first firing that repeats another in fixed nodes, or is not covered, takes the way that settles most. :)
declare function local:settled-in-order($firings as map(*)*, $z as array(*), $chosen as map(*)) as map(*) {
  let $nulls := count(distinct-values($z?*[. instance of xs:integer]))
  let $next := head(
    for $firing at $n in $firings[$nulls gt 0]
    let $first := local:first-way($firing?ways, $firing?values, $z)
    where empty($first) or $local:repeats($firing?number) and $first?clause ! (?2?1, ?3?1) = "z"
    for $way in $firing?ways
    let $refined := local:equate($way?clause[?1 eq "="], $firing?values, $z)
    let $left := count(distinct-values($refined?*[. instance of xs:integer]))
    where $left lt $nulls and exists(local:first-way($way, $firing?values, $refined))
    order by $n, $left, $way?id
    return map { "n": $n, "constants": $refined, "ways": map:put($chosen, $firing?number, $way) }
  )
  return
    if (empty($next)) then map { "constants": $z, "ways": $chosen }
    else local:settled-in-order(subsequence($firings, $next?n + 1), $next?constants, $next?ways)
};

(:~ The constants with text for each null: a placeholder if a place that holds it has some, or else a label. :)
declare function local:spelled-constants($z as array(*), $placeholders as map(*), $first-label as xs:integer) as array(*) {
  array {
    for $value in $z?*
    return
      if ($value instance of xs:integer) then
        head((
          for $constant in 1 to array:size($z)
          where deep-equal($z($constant), $value)
          return (subsequence($placeholders($constant), $value), $placeholders($constant)),
          "_N" || $first-label + $value
        ))
      else $value
  }
};

(:~ Branching: takes a firing that no way covers, and tries each way for it. The result is empty if all fail. :)
declare function local:branch($parts as map(*)*, $z as array(*)) as array(*)? {
  let $uncovered := head(
    for $part in $parts, $tuple in $part?tuples
    where empty(local:first-way($part?ways, $tuple, $z))
    return map { "tuple": $tuple, "ways": $part?ways }
  )
  return if (empty($uncovered)) then $z else local:try-ways($parts, $z, $uncovered?tuple, $uncovered?ways)
};

declare function local:try-ways($parts as map(*)*, $z as array(*), $tuple as array(*), $ways as map(*)*) as array(*)? {
  if (empty($ways)) then ()
  else
    let $refined := local:equate(head($ways)?clause[?1 eq "="], $tuple, $z)
    let $found := if (exists(local:first-way(head($ways), $tuple, $refined))) then local:branch($parts, $refined) else ()
    return if (exists($found)) then $found else local:try-ways($parts, $z, $tuple, tail($ways))
};

(:~ Settles the constants that the equalities can settle. :)
declare function local:equate($atoms as array(*)*, $tuple as array(*), $z as array(*)) as array(*) {
  if (empty($atoms)) then $z
  else
    let $sides := (local:operand(head($atoms)?3, $tuple, $z), local:operand(head($atoms)?2, $tuple, $z))
    let $null := head($sides[. instance of xs:integer])
    let $other := head(($sides[not(deep-equal(., $null))], $null))
    return local:equate(tail($atoms), $tuple, array { $z?* ! (if (deep-equal(., $null)) then $other else .) })
};

(:~ Brute force: tries each valuation of the constants that the clauses mention. :)
declare function local:brute-force($parts as map(*)*, $z as array(*)) as array(*)? {
  let $open := distinct-values($parts?ways?clause ! (?2, ?3)[?1 eq "z"]?2)
  let $values := distinct-values(
    for $part in $parts, $atom in $part?ways?clause[?1 eq "=" and ?3?1 eq "z" and ?2?1 ne "z"], $tuple in $part?tuples
    return local:operand($atom?2, $tuple, $z)
  )
  return local:valuate($parts, $z, $open, (), $values)
};

declare function local:valuate($parts as map(*)*, $z as array(*), $open as xs:integer*, $nulls as xs:integer*,
                               $values as xs:string*) as array(*)? {
  if (empty($open)) then
    $z[every $part in $parts, $tuple in $part?tuples satisfies exists(local:first-way($part?ways, $tuple, $z))]
  else head(
    for $value in (head($open), $nulls, $values)
    return local:valuate($parts, array:put($z, head($open), $value), tail($open), ($nulls, head($open)), $values)
  )
};

(:~ The part with a kernel for its tuples: a few that are covered by just the constants that cover all. :)
declare function local:kernel($part as map(*)) as map(*) {
  map:put($part, "tuples",
    for $tuple in $part?tuples
    let $admitting := $part?ways[
      every $atom in ?clause[not((?2?1, ?3?1) = "z")] satisfies local:is-true($atom, $tuple, [])
    ]
    let $keys := array {
      for $way in $admitting
      return string-join($way?clause[?1 eq "=" and ?2?1 eq "x" and ?3?1 eq "z"] ! encode-for-uri($tuple(?2?2)), " ")
    }
    count $number
    let $row := map { "number": $number, "tuple": $tuple, "keys": $keys }
    group by $group := string-join($admitting?id ! string(), " ")
    return local:shrink($row, array:size(head($keys)))?tuple
  )
};

(:~ Where each of k ways covers all of a crowd or less than one in 2k, ways that cover half of it cover all. :)
declare function local:shrink($rows as map(*)*, $k as xs:integer) as map(*)* {
  let $crowd := local:crowd($rows, $k)
  let $dropped := map:merge(subsequence($crowd, (count($crowd) + 1) idiv 2 + 1) ! map:entry(?number, true()))
  return if (map:size($dropped) eq 0) then $rows else local:shrink($rows[not(map:contains($dropped, ?number))], $k)
};

declare function local:crowd($rows as map(*)*, $k as xs:integer) as map(*)* {
  let $narrower := head(
    for $way in 1 to $k
    return
      for $row in $rows
      group by $key := $row?keys($way)
      where count($row) lt count($rows) and count($row) * 2 * $k ge count($rows)
      return [$row]
  )
  return if (empty($narrower)) then $rows else local:crowd($narrower?1, $k)
};

(:~ A value of the table as the firings have it, or else the null. :)
declare function local:or-null($value as xs:anyAtomicType?, $null as xs:integer) as xs:anyAtomicType {
  (if ($value instance of xs:QName) then $all.new-labels($value) else $value, $null)[1]
};

(:~ The table's constants suit all sources of a kind. Those that no firing of this one asks for become nulls. :)
declare function local:asked-for($parts as map(*)*, $z as array(*)) as array(*) {
  let $asked := distinct-values(
    for $part in $parts, $tuple in $part?tuples
    return local:first-way($part?ways, $tuple, $z)?clause[?1 eq "="] ! (?2, ?3)[?1 eq "z"]?2
  )
  return array { for $value at $n in $z?* return if ($n = $asked or $value instance of xs:integer) then $value else $n }
};

(:~ The candidate with this position among those that are no value of the solution. :)
declare function local:unused($candidates as xs:string*, $position as xs:integer, $taken as xs:string*) as xs:string {
  let $free := $candidates[not(. = $taken)]
  return
    if (count($free) ge $position) then $free[$position]
    else local:undecided("no placeholder was found that differs from all other values")
};

(:~ The label of each null that "new" made. :)
declare function local:new-labels($values as xs:anyAtomicType*, $last-label as xs:integer) as map(*) {
  map:merge(
    for $null at $number in distinct-values($values[. instance of xs:QName])
    return map:entry($null, "_N" || $last-label + $number)
  )
};

(:~ The firings, each with its number, and with labels for what "new" made. :)
declare function local:numbered($all as map(*)*, $labels as map(*)) as map(*)* {
  for $firing at $number in $all
  let $values := $firing?values
  return map {
    "rule": $firing?rule,
    "number": $number,
    "values":
      if (map:size($labels) eq 0) then $values
      else array:join((1 to array:size($values)) ! [$values(.) ! (if (. instance of xs:QName) then $labels(.) else .)])
  }
};

(:~ The candidates that are none of the values, or all of them if there is no such. :)
declare function local:unused-first($candidates as xs:string*, $taken as xs:string*) as xs:string* {
  let $free := $candidates[not(. = $taken)]
  return if (exists($free)) then $free else $candidates
};

(:~ The document as text, with the pieces of each context port one inside the other. In the tree they stand side by side:
    no processor builds a tree that is 100,000 elements deep, and Saxon cuts one off at 32,767 without a word. :)
declare function local:nested($root as element()) as xs:string {
  local:nest(serialize($root, map { "method": "xml", "indent": false(), "omit-xml-declaration": true() }),
    distinct-values($root//processing-instruction() ! name()))
};

(:~ A port's mark stands before each piece, in its hole, and on both sides of the fixed node that goes into the last. :)
declare function local:nest($text as xs:string, $ports as xs:string*) as xs:string {
  if (empty($ports)) then $text
  else
    let $parts := tokenize($text, "<\?" || head($ports) || " ?\?>")
    let $halves := subsequence($parts, 2, count($parts) - 3)
    return local:nest(string-join((
      head($parts), $halves[position() mod 2 = 1], $parts[last() - 1], reverse($halves[position() mod 2 = 0]), $parts[last()]
    )), tail($ports))
};
