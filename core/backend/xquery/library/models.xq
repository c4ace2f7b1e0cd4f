(: Fits the children of an element to a content model whose parts depend on each other, and puts them in order. :)

declare variable $local:endless := 1000000000;

declare function local:times($a as xs:integer, $b as xs:integer) as xs:integer {
  min(($a * $b, $local:endless))
};

(: A particle has its number `n`, `min`, `max`, and either a `slot`, or a `group` of "sequence", "choice" or "all" with
   its `parts`. A demand says how many children each particle with a slot must take.
   Going up: the fewest entries that hold the demand, and the most that it fills without any addition. :)
declare function local:needs($particle as map(*), $demand as map(*)) as map(*) {
  let $parts := $particle?parts ! local:needs(., $demand)
  let $own := sum($demand($particle?n))
  let $repeats := if ($particle?group = "choice") then sum($parts?entries) else max(($own, $parts?entries))
  let $filled :=
    if (exists($particle?slot)) then $own
    else min(($local:endless, if ($particle?group = "choice") then sum($parts?most) else $parts?most))
  return map {
    "particle": $particle, "parts": $parts, "repeats": $repeats,
    "entries": if ($repeats = 0) then 0 else ($repeats - 1) idiv max(($particle?max, 1)) + 1,
    "most": if ($particle?min = 0 or $filled = $local:endless) then $local:endless else $filled idiv $particle?min
  }
};

(: Going down: for each particle, the entries and repeats that these entries require. :)
declare function local:uses($need as map(*), $entries as xs:integer) as map(*)* {
  let $particle := $need?particle
  let $repeats := max(($need?repeats, local:times($entries, $particle?min)))
  let $spare := $repeats - $need?repeats
  let $room := $need?parts ! max((?most - ?entries, 0))
  return (
    map { "n": $particle?n, "particle": $particle, "entries": $entries, "repeats": $repeats },
    for $part at $i in $need?parts
    return local:uses($part,
      if ($particle?group ne "choice") then $repeats
      else
        $part?entries + max((0, min(($room[$i], $spare - sum($room[position() < $i])))))
        + (if ($i = $particle?cheapest) then max((0, $spare - sum($room))) else 0)
    )
  )
};

declare function local:usage($model as map(*), $demand as map(*)) as map(*)* {
  let $need := local:needs($model, $demand)
  where $need?entries <= 1
  let $uses := local:uses($need, 1)
  where empty($uses[?repeats > 0][?particle?group = "choice"][empty(?particle?parts)])
  return $uses
};

(: The usage with all given children placed, its total for each slot, and the price of what it adds. :)
declare function local:priced($uses as map(*)*, $given as xs:integer*, $costs as xs:integer*) as map(*)? {
  let $placed :=
    for $count at $slot in $given
    let $mentions := $uses[?particle?slot = $slot]
    let $left := $count - sum($mentions?repeats)
    let $room := $mentions ! (local:times(?entries, ?particle?max) - ?repeats)
    for $use at $i in $mentions
    return map:put($use, "repeats", $use?repeats + max((0, min(($room[$i], $left - sum($room[position() < $i]))))))
  let $totals := for $slot in 1 to count($given) return sum($placed[?particle?slot = $slot]?repeats)
  let $extra := for $count at $slot in $given return $totals[$slot] - $count
  let $cost := sum(for $count at $slot in $extra return local:times($count, $costs[$slot]))
  where not($extra < 0) and $cost < $local:endless
  return map { "uses": ($placed, $uses[empty(?particle?slot)]), "totals": $totals, "cost": $cost }
};

(: The demands that share out more children of the first slot that has some left. Leaps come first, as they make the
   search quick. Single steps make it complete. :)
declare function local:further($demand as map(*), $uses as map(*)*, $given as xs:integer*) as map(*)* {
  let $left := for $count at $slot in $given return $count - sum($uses[?particle?slot = $slot] ! $demand(?n))
  for $slot in index-of($left ! (. > 0), true())[1]
  let $mentions := $uses[?particle?slot = $slot]
  for $offer in (
    $mentions ! [?n, 1],
    for $use in $mentions
    let $has := sum($demand($use?n))
    let $elsewhere := sum($mentions?repeats) - $use?repeats
    return ($left[$slot], $given[$slot] - $elsewhere - $has, $use?repeats - $has) ! [$use?n, .]
  )
  where $offer(2) > 0
  return map:put($demand, $offer(1), sum($demand($offer(1))) + min(($offer(2), $left[$slot])))
};

declare function local:search(
  $type as map(*), $given as xs:integer*, $costs as xs:integer*,
  $pending as map(*)*, $seen as map(*), $best as map(*)?, $steps as xs:integer
) {
  if (empty($pending) or $best?cost = 0 or (exists($best) and $steps > 300)) then $best
  else if ($steps > 100000) then local:undecided("the search for valid content took too many steps")
  else
    let $uses := local:usage($type?model, $pending[1])
    let $found := if (exists($uses)) then local:priced($uses, $given, $costs) else ()
    let $offers :=
      for $demand at $i in local:further($pending[1], $uses, $given)[exists($uses)]
      group by $label := string-join(for $n in map:keys($demand) order by $n return $n || "=" || $demand($n), " ")
      where not($seen($label))
      order by $i[1] descending
      return [$label, $demand[1]]
    return local:search(
      $type, $given, $costs, ($offers?2, tail($pending)), local:with-keys($seen, $offers?1),
      if (empty($best) or $found?cost < $best?cost) then $found else $best, $steps + 1
    )
};

declare function local:with-keys($set as map(*), $keys as xs:string*) as map(*) {
  if (empty($keys)) then $set else local:with-keys(map:put($set, $keys[1], true()), tail($keys))
};

(: The cheapest valid content with at least the given number of children in each slot, if there is any. :)
declare function local:cheapest($type as map(*), $given as xs:integer*, $costs as xs:integer*) as map(*)? {
  let $start := map:merge(for $n at $slot in $type?mentions where $n > 0 return map:entry($n, $given[$slot]))
  return local:search($type, $given, $costs, $start, map { }, (), 0)
};

declare function local:named-type($node as map(*)) as xs:string? {
  $node?children[$places(?place)?namesType]?value[. instance of xs:string][1] ! tokenize(normalize-space(), ":")[last()]
};

(: Each type of the node that can take children of these places, with the children that it would lack. :)
declare function local:fitting-types($node as map(*), $all as xs:string*) as map(*)* {
  let $named := local:named-type($node)
  for $type in $places($node?place)?types[empty($named) or ?localName = $named]
  where every $child in distinct-values($all) satisfies $child = ($type?slots?*, $type?attributes)
  let $given := $type?slots ! (let $takers := ?* return count($all[. = $takers]))
  for $best in local:cheapest($type, $given, $type?costs)
  return map {
    "type": $type,
    "lacking": (
      $type?required[not(. = $all)],
      for $slot at $i in $type?slots return (1 to $best?totals[$i] - $given[$i]) ! $slot(1)
    )
  }
};

(: How many of these siblings differ in every solution, at least. :)
declare function local:surely-apart($nodes as map(*)+) as xs:integer {
  max((
    1, count(distinct-values($nodes?value[. instance of xs:string])),
    for $place in $places($nodes[1]?place)?children[$places(.)?single and . = $nodes?children?place]
    return local:surely-apart($nodes?children[?place eq $place])
  ))
};

(: The first type that takes the children as they are, or else the first that can. :)
declare function local:best-fit($node as map(*), $state as map(*)) as map(*) {
  let $all := $node?children?place[not(. = $places($node?place)?tokens)]
  let $all := $all[not(. = $places($node?place)?texts)] (: with texts :)
  let $state := local:presuming($node, $state) (: with presumed :)
  let $fits := local:fitting-types($node, $all)
  return
    if (exists($fits)) then ($fits[empty(?lacking)], $fits)[1]
    else
      let $why := "no valid " || $node?place || " has these children: " || string-join(
        for $child in distinct-values($all) return count($all[. eq $child]) || " of " || $child, ", "
      )
      let $fewest :=
        for $child in distinct-values($all)
        return (1 to local:surely-apart($node?children[?place eq $child])) ! $child
      return
        if (empty(local:fitting-types($node, $fewest))) then local:clash($why, $state)
        else local:undecided($why || "; a key could say which of them are one")
};

(: The node with those of its descendants merged that are alike, and for which their parent has no room. :)
declare function local:shared($node as map(*)) as map(*) {
  let $children := $node?children ! local:shared(.)
  let $fewer :=
    for $child at $n in $children
    group by $likeness := ($child?likeness, string($n))[1]
    order by $n[1]
    return if (exists($child[2])) then local:merged($child, false()) else $child
  let $all := $children?place[not(. = $places($node?place)?texts)]
  let $fewer := if (count($fewer) < count($children)) then $fewer else local:with-equals-merged($children) (: with equal-values :)
  let $has-room := count($fewer) = count($children) or exists(local:fitting-types($node, $all))
  return map:put($node, "children", if ($has-room) then $children else $fewer)
};

declare function local:with-equals-merged($children as map(*)*) as map(*)* {
  for $child at $n in $children
  let $parts := local:everything($child[$places(?place)?sharesByValue]) ! local:signature((?place, ?value))
  group by $content := if (exists($parts)) then string-join(sort($parts), "/") else string($n)
  order by $n[1]
  return if (exists($child[2])) then local:merged($child, false()) else $child
};

(: A node that can be merged with those that equal firings make. :)
declare function local:alike($likeness as xs:string, $node as map(*)) as map(*) {
  map:put($node, "likeness", $likeness)
};

(: Equal for nodes that fit in the same way. :)
declare function local:content-of($node as map(*)) as xs:string {
  string-join(($node?place, $node?children ! $places(?place)?number, local:named-type($node)), " ")
};

declare function local:fits($state as map(*)) as map(*) {
  map:merge(
    for $node in local:everything($state?tree)[$places(?place)?isModelled]
    group by $content := local:content-of($node)
    return map:entry($content, local:best-fit($node[1], $state))
  )
};

declare function local:fit($node as map(*), $state as map(*)) as map(*) {
  $state?fits(local:content-of($node))
};

(: The elements, which are in the order of their ranks, in an order that the type allows. :)
declare function local:in-valid-order($elements as map(*)*, $type as map(*), $place as xs:string, $state as map(*)) {
  let $slot-of := map:merge(for $slot at $i in $type?slots return $slot?* ! map:entry(., $i))
  let $elements := local:in-whole-rounds($elements, $type, $slot-of) (: with rounds :)
  let $word := $elements ! $slot-of(?place)
  return
    if (exists($type?moves) and local:is-accepted(array { $word }, 1, count($word), 1, $type)) then $elements
    else
      let $queues := $type?slots ! (let $takers := ?* return array { $elements[?place = $takers] })
      let $counts := $queues ! count(?*)
      let $exact := local:cheapest($type, $counts, $counts ! $local:endless)
      let $hand := map {
        "queues": $queues, "taken": map { }, "turns": map { }, "turn": 0, "batch": -1,
        "entries": map:merge($exact?uses ! map:entry(?n, ?entries)),
        "repeats": map:merge($exact?uses ! map:entry(?n, ?repeats))
      }
      return
        if (empty($exact)) then local:clash("the children of " || $place || " have no valid order", $state)
        else
          let $turns := local:entered($type?model, (), false(), $hand)?turns
          for $element in $elements
          order by $turns($element?id)
          return $element
};

(: The elements with ranks by which what one firing gives to a repeated sequence makes whole rounds. :)
declare function local:in-whole-rounds($elements as map(*)*, $type as map(*), $slot-of as map(*)) as map(*)* {
  let $ranks := map:merge($type?rounds ! local:ranks-in-rounds($elements, ?*, $slot-of))
  for $element in $elements
  let $rank := ($ranks($element?id), $element?rank)[1]
  stable order by $rank, $slot-of($element?place)
  return map:put($element, "rank", $rank)
};

(: A gift is what one firing gives to the parts of the sequence. If each is one child, nothing belongs together. :)
declare function local:ranks-in-rounds($elements as map(*)*, $parts as map(*)*, $slot-of as map(*)) as map(*) {
  let $gifts :=
    for $part at $n in $parts, $slot in $part?slots, $element in $elements[$slot-of(?place) = $slot]
    let $child := map { "part": $n, "id": $element?id, "rank": $element?rank }
    group by $batch := $element?rank idiv $ranks-per-firing
    order by $batch
    return [$child]
  let $lone := $gifts[empty(?1[2])]?1
  return
    if (count($lone) = count($gifts)) then map { }
    else local:joined-rounds(
      array { $gifts }, 1, count($gifts), $parts,
      for $n in 1 to count($parts) return map { "children": array { $lone[?part = $n] }, "count": count($lone[?part = $n]), "used": 0 },
      map { }
    )
};

(: Where a gift lacks a required child, a later one that came alone joins it. `lone` has those for each part. :)
declare function local:joined-rounds(
  $gifts as array(*), $at as xs:integer, $count as xs:integer, $parts as map(*)*, $lone as map(*)*, $ranks as map(*)
) {
  if ($at > $count) then $ranks
  else
    let $gift := $gifts($at)?1[not(map:contains($ranks, ?id))]
    let $rounds := max((1, for $part at $n in $parts where $part?isSingle return count($gift[?part = $n])))
    let $passed := for $own at $n in $lone return $own?used + count($gift[empty($gift[2])][?part = $n])
    let $donors :=
      for $part at $n in $parts[exists($gift)]
      where $part?isRequired
      for $i in $passed[$n] + 1 to min(($passed[$n] + $rounds - count($gift[?part = $n]), $lone[$n]?count))
      return $lone[$n]?children($i)
    let $is-astray := exists($donors) or (some $i in 2 to count($gift) satisfies $gift[$i]?rank < $gift[$i - 1]?rank)
    return local:joined-rounds(
      $gifts, $at + 1, $count, $parts,
      for $own at $n in $lone return map:put($own, "used", $passed[$n] + count($donors[?part = $n])),
      local:with-rank($ranks, ($donors, $gift[$is-astray and $rounds = 1])?id, max($gift?rank))
    )
};

declare function local:with-rank($ranks as map(*), $ids as xs:string*, $rank as xs:integer?) as map(*) {
  if (empty($ids)) then $ranks else local:with-rank(map:put($ranks, head($ids), $rank), tail($ids), $rank)
};

declare function local:is-accepted(
  $word as array(*), $at as xs:integer, $length as xs:integer, $from as xs:integer?, $type as map(*)
) as xs:boolean {
  if (empty($from) or $at > $length) then $from = $type?ends
  else local:is-accepted($word, $at + 1, $length, $type?moves($from)($word($at)), $type)
};

(: Dealing walks the particles and spends their entries and repeats. As their totals are fixed beforehand, each choice
   that is left leads to valid content, and can follow the ranks. This is the best-ranked element that is still to be
   dealt under the particles, with the particle that takes it. :)
declare function local:head($particles as map(*)*, $hand as map(*)) as map(*)? {
  let $heads :=
    for $particle in $particles
    return
      if (empty($particle?slot)) then local:head($particle?parts, $hand)
      else if ($hand?repeats($particle?n) = 0) then ()
      else map {
        "particle": $particle, "element": $hand?queues[$particle?slot](sum($hand?taken($particle?slot)) + 1)
      }
  let $least := min($heads?element?rank)
  return $heads[?element?rank = $least][1]
};

declare function local:spent($hand as map(*), $stock as xs:string, $particle as map(*)) as map(*) {
  map:put($hand, $stock, map:put($hand($stock), $particle?n, $hand($stock)($particle?n) - 1))
};

(: `rivals` are the particles that only a new round of an enclosing group could take. `in-round` says whether there is
   such a group. :)
declare function local:entered(
  $particle as map(*), $rivals as map(*)*, $in-round as xs:boolean, $before as map(*)
) as map(*) {
  let $hand := local:spent($before, "entries", $particle)
  let $later := $hand?entries($particle?n)
  let $repeats := $hand?repeats($particle?n)
  return
    if ($later = 0 and $particle?isFree) then local:dealt-by-rank($particle, $hand)
    else local:repeated(
      $particle, $rivals, $in-round,
      max(($particle?min, $repeats - local:times($later, $particle?max))),
      min(($particle?max, $repeats - local:times($later, $particle?min))), $hand
    )
};

declare function local:dealt-by-rank($particle as map(*), $hand as map(*)) as map(*) {
  let $next := local:head($particle, $hand)
  return if (empty($next)) then $hand else local:dealt-by-rank($particle, local:once($next?particle, (), false(), $hand))
};

declare function local:repeated(
  $particle as map(*), $rivals as map(*)*, $in-round as xs:boolean,
  $must as xs:integer, $may as xs:integer, $hand as map(*)
) as map(*) {
  if ($must > 0 or ($may > 0 and local:is-due($particle, $rivals, $hand))) then
    local:repeated($particle, $rivals, $in-round, $must - 1, $may - 1, local:once($particle, $rivals, $in-round, $hand))
  else $hand
};

(: Whether the particle's next element comes before those of its rivals. Those of one firing stay together.
   A rival that `isLater` in this round counts only with an element of an earlier firing. :)
declare function local:is-due($particle as map(*), $rivals as map(*)*, $hand as map(*)) as xs:boolean {
  let $own := local:head($particle, $hand)?element?rank
  let $batch := $own idiv $ranks-per-firing
  let $waiting := $rivals[?isLater] ! local:head(., $hand)?element?rank
  let $rival := min((
    local:head($rivals[not(?isLater)], $hand)?element?rank,
    $waiting[. idiv $ranks-per-firing < $batch and $batch != $hand?batch]
  ))
  return exists($own) and (
    empty($rival)
    or $own < $rival and ($batch < $rival idiv $ranks-per-firing or $batch = $hand?batch)
  )
};

declare function local:once(
  $particle as map(*), $rivals as map(*)*, $in-round as xs:boolean, $before as map(*)
) as map(*) {
  let $hand := local:spent($before, "repeats", $particle)
  return
    if (exists($particle?slot)) then
      let $element := local:head($particle, $before)?element
      return map:merge((map {
        "taken": map:put($hand?taken, $particle?slot, sum($hand?taken($particle?slot)) + 1),
        "turns": map:put($hand?turns, $element?id, $hand?turn),
        "turn": $hand?turn + 1, "batch": $element?rank idiv $ranks-per-firing
      }, $hand))
    else
      let $open :=
        for $part in $particle?parts[$hand?entries(?n) > 0]
        stable order by (if ($particle?group = "sequence") then 0 else local:head($part, $hand)?element?rank) empty greatest
        return $part
      return local:entered-each(
        if ($particle?group = "choice") then $open[1] else $open,
        $particle, $rivals, $in-round or $particle?max > 1, $hand
      )
};

declare function local:entered-each(
  $parts as map(*)*, $group as map(*), $rivals as map(*)*, $in-round as xs:boolean, $hand as map(*)
) as map(*) {
  if (empty($parts)) then $hand
  else
    let $n := $parts[1]?n
    let $passed := $group?parts[$in-round and ?n != $n] ! map:put(., "isLater", ?n > $n and $group?group != "choice")
    return local:entered-each(
      tail($parts), $group, $rivals, $in-round, local:entered($parts[1], ($rivals, $passed), $in-round, $hand)
    )
};
