(: The chase, for any mapping. It reads the tables $places, $dependencies and so on, which the compiler writes. :)

(: The ranks of what no rule made start here. :)
declare variable $local:first-added := 900000000000000000;

(: A node that a rule makes. With no value of its own, it gets the one that its place needs.
     place     its path in the target schema, which is its key in $places
     rank      where it stands among its siblings: by rule, then by firing, then by step
     row       the rank of the nearest node at or above it that can have namesakes
     id        tells it from all other nodes
     value     its constant or null; several while they have yet to be made equal
     children  its attributes, its elements, and the tokens of its value :)
declare function local:node($place as xs:string, $rank as xs:integer, $value, $children as map(*)*) as map(*) {
  map {
    "place": $place, "rank": $rank, "row": $rank, "id": string($rank), "children": $children,
    "value": if (exists($value)) then $value else local:blank($place, string($rank))
  }
};

declare function local:blank($place as xs:string, $id as xs:string) as xs:anyAtomicType? {
  let $known := $places($place)
  return if (exists($known?fixed)) then $known?fixed else if ($known?needsValue) then local:null("at:" || $id) else ()
};

(: The nth node that this round adds to the parent, with the steps down to the places that have values. :)
declare function local:added(
  $parent as map(*), $place as xs:string, $n as xs:integer, $values as map(*), $state as map(*)
) as map(*) {
  let $rank := $local:first-added + $state?round * 1000000000000 + $n * $ranks-per-firing
  let $id := $parent?id || "/" || $state?round || "." || $n || "." || $places($place)?number
  let $node := map {
    "place": $place, "rank": $rank, "id": $id,
    "row": if ($places($place)?single) then $parent?row else $rank,
    "value": ($values($place), local:blank($place, $id))[1]
  }
  return map:put($node, "children", local:addition($node, $n, $values, $state)?children)
};

(: What is to be merged into the node, so that there are these values at and under it. :)
declare function local:addition($node as map(*), $n as xs:integer, $values as map(*), $state as map(*)) as map(*) {
  map {
    "id": $node?id,
    "value": $values($node?place),
    "children":
      for $next in local:steps-towards($node?place, map:keys($values))
      return local:added($node, $next, $n, $values, $state)
  }
};

declare function local:steps-towards($from as xs:string, $goals as xs:string*) as xs:string* {
  for $next in $places($from)?children
  where some $goal in $goals satisfies starts-with($goal || "/", $next || "/")
  return $next
};

(: The nodes of a place, at or under the given ones. :)
declare function local:at($nodes as map(*)*, $place as xs:string) as map(*)* {
  for $node in $nodes
  return
    if ($node?place eq $place) then $node
    else if (starts-with($place, $node?place || "/")) then local:at($node?children, $place)
    else ()
};

declare function local:everything($nodes as map(*)*) as map(*)* {
  for $node in $nodes return ($node, local:everything($node?children))
};

(: A clash proves that there is no solution only if all that led to it was forced. :)
declare function local:clash($why as xs:string, $state as map(*)) {
  if ($state?guesses = 0) then local:no-solution($why)
  else local:undecided($why || ", after a choice that no rule forced")
};

(: Nothing is forced at a place that follows one of several declarations. :)
declare function local:presuming($node as map(*), $state as map(*)) as map(*) {
  if ($places($node?place)?isPresumed) then map:put($state, "guesses", $state?guesses + 1) else $state
};

(: Each way to pick nodes under this one for the places, as a map from place to value. :)
declare function local:picks($node as map(*), $holders as xs:string*, $with-defaults as xs:boolean) as map(*)+ {
  local:combined(
    if ($node?place = $holders) then map:entry($node?place, $node?value[1]) else map { },
    $node, local:steps-towards($node?place, $holders), $holders, $with-defaults
  )
};

declare function local:combined(
  $picks as map(*)+, $node as map(*), $steps as xs:string*, $holders as xs:string*, $with-defaults as xs:boolean
) as map(*)+ {
  if (empty($steps)) then $picks
  else
    let $found := $node?children[?place eq $steps[1]] ! local:picks(., $holders, $with-defaults)
    let $preset := $places($steps[1])[$with-defaults or exists(?fixed)]?default
    let $more := if (exists($found)) then $found else map:entry($steps[1], $preset)
    return local:combined(
      for $pick in $picks, $other in $more return map:merge(($pick, $other)),
      $node, tail($steps), $holders, $with-defaults
    )
};

(: The tuples that a constraint finds at and under the nodes. Each has its node, its values, the same as they are
   compared, and the signature of those. :)
declare function local:tuples($nodes as map(*)*, $constraint as map(*), $with-defaults as xs:boolean) as map(*)* {
  for $selection in $constraint?selections
  let $fields := $selection?fields
  for $node in local:at($nodes, $selection?node)
  for $pick in local:picks($node, $fields?*, $with-defaults)
  let $holders := $fields ! (?*[exists($pick(.))])[1]
  where count($holders) = count($fields)
  let $values := $holders ! $pick(.)
  let $keys := if ($constraint?typed) then $holders ! local:comparable(., $pick(.)) else $values
  return map {
    "node": $node, "selection": $selection, "holders": $holders,
    "values": $values, "keys": $keys, "signature": local:signature($keys)
  }
};

declare function local:comparable($place as xs:string, $value as xs:anyAtomicType?) as xs:anyAtomicType? {
  if ($value instance of xs:string) then local:spelling($places($place)?type, $value) else $value
};

(: For each member of a group, the least member of one of its groups, or of a group of that one, and so on. :)
declare function local:leaders($groups as array(*)*) as map(*) {
  local:shortened(map:merge(
    for $group in $groups
    let $least := min($group?*)
    for $member in $group?*
    group by $member
    return map:entry($member, min($least))
  ))
};

declare function local:shortened($leaders as map(*)) as map(*) {
  if (every $leader in $leaders?* satisfies $leaders($leader) eq $leader) then $leaders
  else local:shortened(map:merge(map:keys($leaders) ! map:entry(., $leaders($leaders(.)))))
};

(: One node with all that these have. :)
declare function local:merged($nodes as map(*)+, $with-defaults as xs:boolean) as map(*) {
  let $first := $nodes[1]
  return map {
    "place": $first?place, "id": $first?id, "rank": min($nodes?rank), "row": min($nodes?row),
    "likeness": $first?likeness, (: with sharing :)
    "copied": $nodes?copied, (: with wildcards :)
    "value": local:in-one-spelling(distinct-values($nodes?value), $first?place, $nodes),
    "children":
      let $children := $nodes?children
      for $place in (if (exists($children)) then $places($first?place)?children else ())
      return local:siblings($children[?place eq $place], $places($place), $with-defaults)
  }
};

(: Keeps one of the spellings of a value. Without the nodes that they come from, that is the first. :)
declare function local:in-one-spelling($values as xs:anyAtomicType*, $place as xs:string, $nodes as map(*)*) as xs:anyAtomicType* {
  let $texts := $values[. instance of xs:string]
  return
    if (empty($texts[2]) or exists(distinct-values($texts ! local:comparable($place, .))[2])) then $values
    else ((local:kept-spelling($nodes[?value[1] instance of xs:string], $place), $texts)[1], $values[. instance of xs:QName])
};

(: A firing gives its first, and a rule the greatest of its firings. A key keeps the greatest of all rules, and a node
   that is single that of the first. :)
declare function local:kept-spelling($nodes as map(*)*, $place as xs:string) as xs:string? {
  let $first-rule := min($nodes?rank) idiv $ranks-per-rule
  return max(
    for $node in $nodes[local:is-keyed($place) or ?rank idiv $ranks-per-rule = $first-rule]
    group by $firing := $node?rank idiv $ranks-per-firing
    return $node[1]?value[1]
  )
};

declare function local:is-keyed($place as xs:string) as xs:boolean {
  if ($places($place)?single) then local:is-keyed(replace($place, "/[^/]*$", "")) else exists($places($place)?keys)
};

(: Merges siblings where the schema allows only one, and where a key finds the same tuple in them. :)
declare function local:siblings($nodes as map(*)*, $place as map(*), $with-defaults as xs:boolean) as map(*)* {
  if (empty($nodes[2])) then $nodes
  else if ($place?single) then local:merged($nodes, $with-defaults)
  else
    let $groups :=
      for $key in $place?keys
      for $node at $position in $nodes
      for $tuple in local:tuples($node, $key, $with-defaults)
      group by $cause := $key?number, $signature := $tuple?signature
      where min($position) < max($position)
      return array { $position }
    return
      if (empty($groups)) then $nodes
      else
        let $leaders := local:leaders($groups)
        let $fewer :=
          for $node at $position in $nodes
          group by $leader := ($leaders($position), $position)[1]
          order by $leader
          return if (exists($node[2])) then local:merged($node, $with-defaults) else $node
        return local:siblings($fewer, $place, $with-defaults)
};

(: The node with all merges made under it. :)
declare function local:merged-throughout($node as map(*), $with-defaults as xs:boolean) as map(*) {
  if (empty($node?children)) then $node
  else
    let $children := $node?children ! local:merged-throughout(., $with-defaults)
    let $new := map:put($node, "children", $children)
    let $has-namesakes := count(distinct-values($children?place)) < count($children)
    return if ($has-namesakes) then local:merged($new, $with-defaults) else $new
};

(: The node after the changes, if they touch it: `additions` by the id of their node, and `values` for nulls. :)
declare function local:changed($node as map(*), $changes as map(*)) as map(*)? {
  let $additions := $changes?additions?($node?id)
  let $children := $node?children ! [., local:changed(., $changes)]
  where exists($additions) or exists($changes?values?($node?value)) or exists($children?2)
  let $values := ($node, $additions)?value ! ($changes?values?(.), .)[1]
  let $all := ($children ! (?2, ?1)[1], $additions?children ! local:merged-throughout(., false()))
  let $new := map:put(map:put($node, "value", $values), "children", $all)
  return if (exists($all[2]) or exists($values[2])) then local:merged($new, false()) else $new
};

(: The state of the chase has the `tree`, the `round` of changes, and how many of them were `guesses`. :)
declare function local:next($state as map(*), $changes as map(*)) as map(*) {
  map {
    "tree": (local:changed($state?tree, $changes), $state?tree)[1],
    "round": $state?round + 1, "guesses": $state?guesses
  }
};

declare function local:extended($state as map(*), $additions as map(*)*) as map(*) {
  local:next($state, map {
    "additions": map:merge(for $addition in $additions group by $id := $addition?id return map:entry($id, $addition))
  })
};

(: Makes the values in each array equal: a null yields to a constant, or to another null. :)
declare function local:unified($state as map(*), $equal as array(*)*) as map(*) {
  let $by-signature := map:merge($equal?* ! map:entry(local:signature(.), .))
  let $leaders := local:leaders($equal ! array { ?* ! local:signature(.) })
  return local:next($state, map {
    "values": map:merge($equal?*[. instance of xs:QName] ! map:entry(., $by-signature($leaders(local:signature(.)))))
  })
};

(: The values that must be equal, and are not. :)
declare function local:disagreements($state as map(*)) as array(*)* {
  for $node in local:everything($state?tree)
  let $state := local:presuming($node, $state) (: with presumed :)
  let $constants := $node?value[. instance of xs:string]
  let $fixed := if (exists($node?value) and empty($constants)) then $places($node?place)?fixed else ()
  where exists($node?value[2]) or exists($fixed)
  return
    if (exists($constants[2])) then
      local:clash($node?place || " would have to be both " || local:quoted($constants[position() <= 2]), $state)
    else array { $node?value, $fixed }
};

(: Gives each node the value that its dependency has for its arguments. :)
declare function local:dependent-values($state as map(*), $with-defaults as xs:boolean) as map(*)* {
  for $dependency in $dependencies
  for $tuple in local:tuples($state?tree, $dependency, $with-defaults)
  count $n
  let $use := map { "n": $n, "tuple": $tuple, "subjects": local:at($tuple?node, $tuple?selection?subject) }
  group by $function := $dependency?number, $arguments := $tuple?signature
  let $values := $use?subjects?value
  let $value := (max($values[. instance of xs:string]), $values)[1]
  where exists($value)
  for $each in $use
  return
    if (empty($each?subjects?value)) then
      local:addition($each?tuple?node, $each?n, map:entry($each?tuple?selection?subject, $value), $state)
    else
      $each?subjects[not(deep-equal(local:comparable(?place, ?value), local:comparable(?place, $value)))]
        ! map { "id": ?id, "value": $value }
};

(: Whether a rule has said so with xsi:nil. :)
declare function local:is-nil($node as map(*)) as xs:boolean {
  $node?children[?place = $places($node?place)?nil]?value[. instance of xs:string] = ("true", "1")
};

(: The children that the schema requires of the node. With `chooses`, also those that are one way among others. :)
declare function local:lacking($node as map(*), $chooses as xs:boolean, $state as map(*)) as xs:string* {
  let $place := $places($node?place)
  let $present := distinct-values($node?children?place)
  let $needed := ($place?required, $place?implies?($present))
  return
    if (local:is-nil($node)) then $needed[$places(.)?kind = "attribute" and not(. = $present)] else (: with nil-marks :)
    if ($chooses) then $node[$place?isModelled] ! local:fit(., $state)?lacking else (: with models :)
    $place?children[. = $needed and not(. = $present)]
};

declare function local:completed($node as map(*), $state as map(*)) as map(*) {
  map:put($node, "children",
    for $place at $n in local:lacking($node, false(), $state)
    return local:completed(local:added($node, $place, $n, map { }, $state), $state)
  )
};

declare function local:completions($chooses as xs:boolean, $state as map(*)) as map(*)* {
  for $node in local:everything($state?tree)
  let $children :=
    for $place at $n in local:lacking($node, $chooses, $state)
    let $child := local:added($node, $place, $n, map { }, $state)
    return if ($adds-at-once) then local:completed($child, $state) else $child
  where exists($children)
  return map { "id": $node?id, "children": $children }
};

(: Does all that holds in every solution. Nothing is added while a merge could still supply it. :)
declare function local:chased($state as map(*)) as map(*) {
  let $equal := local:disagreements($state)
  return if (exists($equal)) then local:chased(local:unified($state, $equal)) else
  let $values := local:dependent-values($state, false()) (: with dependencies :)
  return if (exists($values)) then local:chased(local:extended($state, $values)) else (: with dependencies :)
  let $tokens := local:spread-tokens($state) (: with lists :)
  return if (exists($tokens)) then local:chased(local:extended($state, $tokens)) else (: with lists :)
  let $referred := local:referred-nodes($state) (: with references :)
  return if (exists($referred)) then local:chased(local:extended($state, $referred)) else (: with references :)
  let $required := local:completions(false(), $state)
  return if (exists($required)) then local:chased(local:extended($state, $required)) else
  let $twice := local:tuples-in-two-places($state) (: with shared-keys :)
  return if (exists($twice)) then local:clash($twice[1], $state) else (: with shared-keys :)
  let $stray := local:bad-tokens($state) (: with lists :)
  return if (exists($stray)) then local:clash($stray[1], $state) else (: with lists :)
  let $shared := local:shared($state?tree) (: with sharing :)
  return if (count(local:everything($shared)) < count(local:everything($state?tree))) then (: with sharing :)
    local:chased(map:put($state, "tree", $shared)) else (: with sharing :)
  let $state := local:with-met-references($state) return (: with references :)
  map:put($state, "fits", local:fits($state)) (: with models :)
  $state (: with plain-content :)
};

declare function local:tuples-in-two-places($state as map(*)) as xs:string* {
  for $key in $shared-keys
  for $scope in local:at($state?tree, $key?scope)
  for $tuple in local:tuples($scope, $key, false())
  group by $cause := $key?number, $within := $scope?id, $signature := $tuple?signature
  let $holders := distinct-values($tuple ! ?holders[1])
  where exists($holders[2])
  return $key[1]?name || " finds " || local:quoted($tuple[1]?values) || " at both " || string-join($holders, " and ")
};

declare function local:guessing($state as map(*)) as map(*) {
  if ($state?guesses > $most-guesses) then local:undecided("merges keep undoing what the schema requires")
  else map:put($state, "guesses", $state?guesses + 1)
};

(: Settles what the schema leaves open, and chases what follows from it. :)
declare function local:settled($state as map(*)) as map(*) {
  let $guess := local:guessing($state)
  let $merged := local:merged-throughout($state?tree, true()) (: with defaults :)
  return if (count(local:everything($merged)) < count(local:everything($state?tree))) then (: with defaults :)
    local:settled(local:chased(map:put($guess, "tree", $merged))) else (: with defaults :)
  let $values := local:dependent-values($state, true()) (: with default-arguments :)
  return if (exists($values)) then local:settled(local:chased(local:extended($guess, $values))) else (: with default-arguments :)
  let $picked := local:picked-tokens($state) (: with lists :)
  return if (exists($picked)) then local:settled(local:chased(local:unified($guess, $picked))) else (: with lists :)
  let $named := local:guessed-references($guess) (: with references :)
  return if (exists($named)) then local:settled(local:chased($named)) else (: with references :)
  let $chosen := local:completions(true(), $state) (: with models :)
  return if (exists($chosen)) then local:settled(local:chased(local:extended($guess, $chosen))) else (: with models :)
  let $twice := local:ambiguous-references($state) (: with inner-scopes :)
  return if (exists($twice)) then local:undecided($twice[1]) else (: with inner-scopes :)
  $state
};

(: A recursive copy has IDs on endless paths, so no key merges by them, and nothing is added for an IDREF. :)
declare function local:with-valid-ids($state as map(*)) as map(*) {
  let $all := local:everything($state?tree)
  let $ids := $all[$places(?place)?isId] ! local:names-in(.)
  let $is-id := map:merge($ids ! map:entry(., true()))
  let $twice := for $id in $ids group by $same := $id where exists($id[2]) return $same
  let $dangling := ($all[$places(?place)?isIdref] ! local:names-in(.))[not($is-id(.))]
  return
    if (exists($twice)) then local:undecided("two elements have the ID " || local:quoted($twice[1]))
    else if (exists($dangling)) then local:undecided("no element has the ID " || local:quoted($dangling[1]))
    else $state
};

declare function local:names-in($node as map(*)) as xs:anyAtomicType* {
  let $tokens := local:tokens-of($node)
  return if ($node?value instance of xs:string) then tokenize($node?value) else if (exists($tokens)) then $tokens else $node?value
};

(: The target document for the root nodes that the rules made. :)
declare function local:solution($root as xs:string, $fragments as map(*)*) as element() {
  let $start := map { "tree": local:node($root, 1, (), ()), "round": 0, "guesses": 0 }
  let $given := map { "id": "1", "value": $fragments?value, "children": $fragments?children }
  let $state := local:chased(local:extended($start, $given))
  let $state := local:settled($state) (: with guesses :)
  let $state := local:with-valid-ids($state) (: with left-ids :)
  let $tree := local:arranged($state?tree, $state)
  return local:written($tree, local:null-texts($tree, $state), $namespaces, $state)
};
