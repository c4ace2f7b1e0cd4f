(: The part of the chase that deals with key references, IDREFs and lists of tokens. :)

(: A list of references that was given as a whole gets a node for each of its tokens. :)
declare function local:spread-tokens($state as map(*)) as map(*)* {
  for $list in local:at-lists($state)[$places(?place)?refers]
  let $place := $places($list?place)?tokens
  let $known := $list?children[?place eq $place]
  let $has := map:merge($known?value ! map:entry(., true()))
  for $value in $list?value
  for $token at $n in
    if ($value instance of xs:string) then distinct-values(tokenize($value))[not($has(.))] else $value[empty($known)]
  let $node := local:added($list, $place, $n, map:entry($place, $token), $state)
  return map { "id": $list?id, "children": map:put($node, "row", $list?row) }
};

declare function local:at-lists($state as map(*)) as map(*)* {
  $lists ! local:at($state?tree, .)
};

declare function local:tokens-of($list as map(*)) as xs:anyAtomicType* {
  $list?children[?place eq $places($list?place)?tokens]?value
};

declare function local:bad-tokens($state as map(*)) as xs:string* {
  for $list in local:at-lists($state)
  let $whole := $list?value[. instance of xs:string]
  let $has := map:merge(tokenize($whole) ! map:entry(., true()))
  for $token in local:tokens-of($list)[. instance of xs:string]
  return
    if (not(tokenize($token) = $token)) then $list?place || " cannot have " || local:quoted($token) || " as one token"
    else if (exists($whole) and not($has($token))) then
      $list?place || " is " || local:quoted($whole) || ", which lacks the token " || local:quoted($token)
    else ()
};

(: A null that must be among the tokens of a constant becomes the first of them. :)
declare function local:picked-tokens($state as map(*)) as array(*)* {
  for $list in local:at-lists($state)
  for $first in tokenize($list?value[. instance of xs:string])[1]
  return local:tokens-of($list)[. instance of xs:QName] ! [., $first]
};

(: The tuples that have nothing to refer to, each once, with their scope and the tuples that they could name. :)
declare function local:dangling($reference as map(*), $with-defaults as xs:boolean, $state as map(*)) as map(*)* {
  for $scope in local:at($state?tree, $reference?scope)
  let $held := local:tuples($scope, $reference?holders, $with-defaults)
  let $is-held := map:merge($held ! map:entry(?signature, true()))
  let $dangling :=
    for $tuple in local:tuples($scope, $reference, $with-defaults)[not($is-held(?signature))]
    group by $signature := $tuple?signature
    let $row := min($tuple?node?row)
    order by $row, $signature
    return $tuple[?node?row = $row][1]
  for $tuple at $n in $dangling
  return map:merge(($tuple, map {
    "scope": $scope, "held": $held, "isFirst": $n = 1,
    "isConstant": every $value in $tuple?values satisfies $value instance of xs:string
  }))
};

declare function local:homes($reference as map(*), $tuples as map(*)*, $state as map(*)) as map(*)* {
  for $tuple at $n in $tuples
  let $values := map:merge(for $home at $i in $reference?home return map:entry($home, $tuple?values[$i]))
  return local:addition($tuple?scope, $n, $values, $state)
};

(: The nodes that the first reference with some missing must get. :)
declare function local:referred-nodes($state as map(*)) as map(*)* {
  (
    for $reference in $references[exists(?home) and not(?hasOtherHomes)]
    (: Where each added node would need another, only what a rule or a constant asks for is forced. Without room for
       all, only what a constant asks for is. :)
    let $dangling := local:dangling($reference, false(), $state)
    let $crowded := map:merge(
      for $tuple in $dangling[exists($reference?room)]
      group by $scope := $tuple?scope?id
      return map:entry($scope, count(($tuple, $tuple[1]?held)) > $reference?room)
    )
    let $forced := $dangling[
      ?isConstant or (not($reference?isCyclic) or ?node?row < $local:first-added) and not($crowded(?scope?id))
    ]
    where exists($forced)
    return array { local:homes($reference, $forced, $state) }
  )[1]?*
};

declare function local:nothing-to-name($reference as map(*), $tuple as map(*)) as xs:string {
  $reference?name || " leaves " || local:quoted($tuple?values) || " at " || $tuple?holders[1]
  || " with nothing to refer to, and the schema has no one place to add it"
};

(: Raises an error if a reference is left open. One that the schema has several places for proves nothing. :)
declare function local:with-met-references($state as map(*)) as map(*) {
  let $unmet := (
    for $reference in $references[empty(?home) or ?hasOtherHomes]
    for $tuple in local:dangling($reference, false(), $state)[empty($reference?home) or ?isConstant]
    return map { "why": local:nothing-to-name($reference, $tuple), "isOpen": boolean($reference?hasOtherHomes) }
  )[1]
  return
    if (empty($unmet)) then $state
    else if ($unmet?isOpen) then local:undecided($unmet?why)
    else local:clash($unmet?why, $state)
};

(: XSD passes a key up from no inner scope if several have it. :)
declare function local:ambiguous-references($state as map(*)) as xs:string* {
  for $reference in $references[exists(?ownHolders)]
  for $tuple in local:dangling(map:put($reference, "holders", $reference?ownHolders), true(), $state)
  let $holders := local:tuples($tuple?scope, $reference?holders, true())[?signature eq $tuple?signature]
  where exists(distinct-values($holders?node?id)[2])
  return $tuple?holders[1] || " refers to " || local:quoted($tuple?values) || ", which several inner scopes of the key have"
};

(: The state after nulls have named the first node that their constants agree with, or else a new one. There is none
   if no reference is left open. :)
declare function local:guessed-references($state as map(*)) as map(*)? {
  (
    for $reference in $references[?needsGuesses]
    let $dangling := local:dangling($reference, true(), $state)
    where exists($dangling)
    let $refused := $dangling[$reference?hasOtherHomes and ?isConstant]
    let $choices :=
      for $tuple in $dangling
      let $named := $tuple?held[
        let $keys := ?keys
        return every $i in 1 to count($keys)
        satisfies $tuple?keys[$i] instance of xs:QName or deep-equal($tuple?keys[$i], $keys[$i])
      ][1]
      return map:put($tuple, "named", $named)
    let $equal :=
      for $tuple in $choices[exists(?named)], $i in 1 to count($tuple?values)
      where $tuple?values[$i] instance of xs:QName
      return [$tuple?values[$i], $tuple?named?values[$i]]
    (: One new node in a scope is enough for the others to name in the next round. :)
    let $new := $choices[empty(?named) and (?isFirst or exists(?values[2]))]
    return
      if (exists($refused)) then local:undecided(local:nothing-to-name($reference, $refused[1]))
      else local:unified(local:extended($state, local:homes($reference, $new, $state)), $equal)
  )[1]
};
