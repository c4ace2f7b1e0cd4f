(: Turns the tree of the chase into a document. :)

(: The node with its children in document order, and with the name of its type if that is not the declared one. :)
declare function local:arranged($node as map(*), $state as map(*)) as map(*) {
  if (local:is-nil($node)) then local:arranged-as-nil($node, $state) else (: with nil-marks :)
  if ($node?children?place = $places($node?place)?texts) then local:arranged-with-texts($node, $state) else (: with texts :)
  if (empty($node?children) and not($places($node?place)?isModelled)) then $node
  else
    let $children :=
      for $child in $node?children
      let $place := $places($child?place)
      stable order by $place?band, $child?rank
      return local:arranged($child, $state)
    return
      if ($places($node?place)?isModelled) then local:arranged-by-model($node, $children, $state) else (: with models :)
      map:put($node, "children", $children)
};

declare function local:arranged-as-nil($node as map(*), $state as map(*)) as map(*) {
  let $children := $node?children[not($places(?place)?kind = "text")]
  let $place := $places($node?place)
  return
    if (exists($children[empty($places(?place)?kind)]) or ($node, $node?children[?place = $place?texts])?value[. instance of xs:string] != "")
    then local:clash($node?place || " is nil, so it can have no content", $state)
    else map:merge((map {
      "value": (), "children": $children[not($places(?place)?namesType)],
      "typeName": $node[$place?isModelled] ! local:type-name(., $state) (: with models :)
      "typeName": () (: with plain-content :)
    }, $node))
};

(: Each piece of text stands before the first element with a greater rank. With any, the node needs no null. :)
declare function local:arranged-with-texts($node as map(*), $state as map(*)) as map(*) {
  let $place := $places($node?place)?texts
  let $bare := local:arranged(map:put($node, "children", $node?children[?place ne $place]), $state)
  let $elements := $bare?children[empty($places(?place)?kind)]
  let $ranks := array { $elements?rank }
  let $is-in-order := every $i in 2 to count($elements) satisfies $ranks($i - 1) < $ranks($i)
  let $content :=
    for $child at $n in ($elements, $node?children[?place eq $place])
    let $latest := if ($is-in-order or $child?place eq $place) then $child?rank else max((1 to $n) ! $ranks(.))
    stable order by $latest
    return $child
  return map:merge((map {
    "value": $node?value[. instance of xs:string], "children": ($bare?children[exists($places(?place)?kind)], $content)
  }, $bare))
};

declare function local:type-name($node as map(*), $state as map(*)) as xs:string? {
  let $type := local:fit($node, $state)?type
  return $type?name[$type?isDerived or (some $child in $node?children satisfies $places($child?place)?namesType)]
};

(: The child, unless the type declares it in another way than its place does, and may not take it so. :)
declare function local:as-declared-by($type as map(*), $child as map(*)) as map(*) {
  let $other := $type?others?($child?place)
  let $text := $child[empty(?children)]?value[. instance of xs:string]
  return
    if (empty($other) or (exists($other?type) and $text ! local:takes($other?type, .) and not($other?fixed != $text))) then $child
    else local:undecided($other?why || "; run the project itself")
};

declare function local:arranged-by-model($node as map(*), $children as map(*)*, $state as map(*)) as map(*) {
  let $type := local:fit($node, $state)?type
  let $children := $children ! local:as-declared-by($type, .) (: with presumed :)
  let $elements := $children[empty($places(?place)?kind)]
  return map:merge((map {
    "typeName": local:type-name($node, $state),
    "children": (
      $children[exists($places(?place)?kind) and not($places(?place)?namesType)],
      local:in-valid-order($elements, $type, $node?place, $state)
    )
  }, $node))
};

(: The nodes that write a null, as the document has them: attributes first, and tokens in the place of their list. :)
declare function local:null-holders($nodes as map(*)*) as map(*)* {
  for $node in $nodes
  let $children := $node?children
  let $tokens := $children[$places(?place)?kind = "token"]
  return (
    local:null-holders($children[$places(?place)?kind = "attribute"]),
    if ($node?value instance of xs:string) then ()
    else if (exists($tokens)) then $tokens[?value instance of xs:QName]
    else $node[exists(?value)],
    local:null-holders($children[not($places(?place)?kind != "text")])
  )
};

(: Whether the place takes no label with this many digits. :)
declare function local:is-strict($place as xs:string, $digits as xs:integer) as xs:boolean {
  $places($place)?labelDigits < $digits
};

(: The nulls of keys and references only tell nodes apart, as those of "new" do. :)
declare function local:identifiers($tree as map(*)) as map(*) {
  map:merge(
    for $node in local:everything($tree), $null in $node?value[. instance of xs:QName]
    where $places($node?place)?identifies or local:is-new($null)
    return map:entry($null, true())
  )
};

(: Each null that stands in just one nillable element, where a label would be wrong or misleading. :)
declare function local:nils($holders as map(*)*, $identifiers as map(*), $digits as xs:integer) as map(*) {
  map:merge(
    for $holder in $holders[not($identifiers(?value))]
    group by $null := $holder?value
    where empty($holder[2])
    where not($holder?children?place = $places($holder[1]?place)?nil) (: with nil-marks :)
    where $places($holder[1]?place) ! (?prefersNil or ?nillable and local:is-strict($holder[1]?place, $digits))
    return map:entry($null, ())
  )
};

(: The texts, unless one of them would pass for data where that is not allowed. :)
declare function local:allowed($texts as map(*), $holders as map(*)*, $identifiers as map(*)) {
  let $made-up := $holders[exists($texts(?value))][not($identifiers(?value) or $places(?place)?allowsPlaceholder)]
  return if (exists($made-up)) then local:required((), replace($made-up[1]?place, "/token\(\)$", "")) else $texts
};

(: What each null is written as: nothing for nil, a value of its type where that forbids a label, else _N1 and so on. :)
declare function local:null-texts($tree as map(*), $state as map(*)) as map(*) {
  let $holders := local:null-holders($tree)
  let $texts := map { }
  let $identifiers := local:identifiers($tree) (: with typed-nulls :)
  let $digits := string-length(string(count(local:everything($tree)))) (: with typed-nulls :)
  let $texts := local:nils($holders, $identifiers, $digits) (: with nils :)
  let $made-up := local:placeholders($holders[not(map:contains($texts, ?value))], $digits, $state) (: with placeholders :)
  let $texts := map:merge(($texts, local:allowed($made-up, $holders, $identifiers))) (: with placeholders :)
  let $nulls :=
    for $holder at $n in $holders[not(map:contains($texts, ?value))]
    group by $null := $holder?value
    order by $n[1]
    return $null
  let $lookalikes := map:merge(local:lookalikes(local:everything($tree)?value) ! map:entry(., true()))
  let $numbers := array { (1 to count($nulls) + map:size($lookalikes))[not($lookalikes(.))] }
  return map:merge(($texts, for $null at $n in $nulls return map:entry($null, "_N" || $numbers($n))))
};

declare function local:text-of($node as map(*), $nulls as map(*), $state as map(*)) as xs:string? {
  let $place := $places($node?place)
  let $state := local:presuming($node, $state) (: with presumed :)
  let $tokens := if (exists($place?tokens)) then $node?children[?place eq $place?tokens]?value else ()
  let $values := if ($node?value instance of xs:string or empty($tokens)) then $node?value else $tokens
  let $texts := $values ! (if (. instance of xs:string) then . else $nulls(.))
  let $pieces := $node?children[$place?needsValue and ?place = $place?texts] ! local:text-of(., $nulls, $state) (: with texts :)
  let $texts := if (exists($pieces)) then string-join(($texts, $pieces)) else $texts (: with texts :)
  where exists($texts)
  let $text := string-join($texts, " ")
  return
    if ($text eq "" and $place?hasDefault) then $text
    else if (not(local:takes($place?type, $text))) then
      local:clash("the type of " || $node?place || " rejects " || local:quoted($text), $state)
    else if (exists($place?fixed) and local:spelling($place?type, $text) ne local:spelling($place?type, $place?fixed)) then
      local:clash($node?place || " is fixed, so it cannot be " || local:quoted($text), $state)
    else $text
};

(: `outer` has the namespace of each prefix. A DTD's xmlns attributes change it. :)
declare function local:written($node as map(*), $nulls as map(*), $outer as map(*), $state as map(*)) as element() {
  if (exists($node?copied)) then local:as-it-stands(local:copied-element($node)) else (: with wildcards :)
  if ($places($node?place)?needsDeclaration) then local:undecided($node?place || " must be a declared element") else (: with wildcards :)
  let $attributes := $node?children[$places(?place)?kind = "attribute"]
  let $declared := map:merge((
    for $attribute in $attributes, $prefix in $places($attribute?place)?declares
    return map:entry($prefix, local:text-of($attribute, $nulls, $state)),
    $outer[$node?rank = 1]
  ))
  let $scope := if (map:size($declared) = 0) then $outer else map:merge(($declared, $outer))
  let $names := local:declared-names(($attributes, $node)[$places(?place)?holdsNames], $scope, $nulls, $state) (: with names :)
  let $made :=
    for $attribute in $attributes[empty($places(?place)?declares)]
    where empty($attribute?copied) (: with wildcards :)
    return attribute { local:name($places($attribute?place)?name, $scope, "") } {
      local:text-of($attribute, $nulls, $state)
      ! local:respelt(., $names) (: with names :)
    }
  return element { local:name($places($node?place)?name, $scope, $scope("")) } {
    for $prefix in map:keys($declared)[. ne ""]
    where $scope($prefix) ne $all.unlisted-namespace (: with wildcards :)
    order by $prefix
    return namespace { $prefix } { $scope($prefix) },
    if (exists($attributes?copied)) then local:with-copied-attributes($made, $attributes?copied, $node?place, $state) else (: with wildcards :)
    $made,
    $node?typeName ! attribute { local:name("xsi:type", map { "xsi": "http://www.w3.org/2001/XMLSchema-instance" }, "") } { . }, (: with models :)
    $node?value[. instance of xs:QName][map:contains($nulls, .) and empty($nulls(.))] ! local:nil(), (: with nils :)
    for $prefix in map:keys($names?prefixes) order by $prefix return namespace { $prefix } { $names?prefixes($prefix) }, (: with names :)
    (
      local:text-of($node, $nulls, $state)
      ! local:respelt(., $names) (: with names :)
    ),
    for $child in $node?children
    let $kind := $places($child?place)?kind
    return
      if ($kind = "text" and not($places($node?place)?needsValue)) then text { local:text-of($child, $nulls, $state) } else (: with texts :)
      if (empty($kind)) then local:written($child, $nulls, $scope, $state) else ()
  }
};

declare function local:name($name as xs:string, $scope as map(*), $unprefixed as xs:string?) as xs:QName {
  let $prefix := substring-before($name, ":")
  return
    if ($prefix eq "") then QName($unprefixed, $name)
    else if ($prefix eq "xml") then QName("http://www.w3.org/XML/1998/namespace", $name)
    else if ($scope($prefix)) then QName($scope($prefix), $name)
    else local:undecided("XQuery cannot write " || $name || ", as no xmlns attribute declares its prefix")
};

(: A valid value for each null at a place that takes no label. Tuples that must stay apart do. :)
declare function local:placeholders($holders as map(*)*, $digits as xs:integer, $state as map(*)) as map(*) {
  let $nulls :=
    for $holder at $n in $holders[local:is-strict(?place, $digits)]
    group by $null := $holder?value
    order by $n[1]
    return map { "null": $null, "place": $holder[1]?place, "types": distinct-values($holder ! $places(?place)?type) }
  let $is-open := map:merge($nulls ! map:entry(?null, true()))
  let $tuples :=
    for $constraint in $distinctions[exists($nulls)]
    for $scope in local:at($state?tree, $constraint?scope)
    for $tuple in local:tuples($scope, $constraint, true())
    return map:merge(($tuple, map {
      "within": $constraint?number || " " || $scope?id || " ", "typed": $constraint?typed,
      "open": distinct-values($tuple?values[$is-open(.)])
    }))
  let $tuples := ($tuples, local:fresh-values($holders, $digits, $state))
  let $uses := map:merge(for $tuple in $tuples, $null in $tuple?open group by $null return map:entry($null, $tuple))
  let $taken := map:merge($tuples[empty(?open)] ! map:entry(?within || ?signature, true()))
  return local:chosen(array { $nulls }, 1, count($nulls), $uses, map { }, $taken, map { })
};

(: Tuples that keep each null of "new" apart from the others, and from the constants. :)
declare function local:fresh-values($holders as map(*)*, $digits as xs:integer, $state as map(*)) as map(*)* {
  let $new := $holders[local:is-new(?value)]
  for $node in ($new, local:everything($state?tree[exists($new)])[?value instance of xs:string])
  where local:is-strict($node?place, $digits) and not($places($node?place)?hasFewValues)
  let $key := local:comparable($node?place, $node?value)
  return map {
    "within": "new ", "typed": true(), "holders": $node?place, "keys": $key, "signature": local:signature($key),
    "open": $key[. instance of xs:QName]
  }
};

declare function local:as-written($tuple as map(*), $texts as map(*)) as xs:string {
  $tuple?within || local:signature(
    for $key at $i in $tuple?keys
    let $text := $texts($key)
    return if (empty($text)) then $key else if ($tuple?typed) then local:comparable($tuple?holders[$i], $text) else $text
  )
};

declare function local:chosen(
  $nulls as array(*), $at as xs:integer, $count as xs:integer, $uses as map(*),
  $texts as map(*), $taken as map(*), $resume as map(*)
) as map(*) {
  if ($at > $count) then $texts
  else
    let $next := $nulls($at)
    let $marked := map:put($texts, $next?null, local:null("open"))
    let $decided := $uses($next?null)[every $null in ?open satisfies map:contains($marked, $null)]
    (: Tuples that differ in this null alone need not try again what the others took. :)
    let $like := string-join(($next?types, $decided[1] ! local:as-written(., $marked)), " ")
    let $found := local:first-free($next, sum($resume($like)), 0, $decided, $texts, $taken)
    let $more := map:put($texts, $next?null, $found(2))
    return local:chosen(
      $nulls, $at + 1, $count, $uses, $more, local:with-keys($taken, $decided ! local:as-written(., $more)),
      map:put($resume, $like, $found(1))
    )
};

(: The number and the text of the first candidate that fits. A result type would keep BaseX from looping here. :)
declare function local:first-free(
  $open as map(*), $n as xs:integer, $misses as xs:integer, $decided as map(*)*,
  $texts as map(*), $taken as map(*)
) {
  let $candidates := $open?types ! local:candidate($series(.), $n)
  let $valid := $candidates[let $text := . return every $type in $open?types satisfies local:takes($type, $text)]
  let $free := $valid[
    let $with := map:put($texts, $open?null, .) return empty($decided[$taken(local:as-written(., $with))])
  ]
  return
    if (exists($free)) then [$n, $free[1]]
    else if (empty($candidates) or $misses > 2000) then
      local:undecided("no valid placeholder is left for " || $open?place)
    else local:first-free($open, $n + 1, if (exists($valid)) then 0 else $misses + 1, $decided, $texts, $taken)
};

(: A series lists its first values. It goes on from the last by `step` or by `days`, or counts with `alphabets`. :)
declare function local:candidate($of as map(*), $n as xs:integer) as xs:string? {
  let $beyond := $n + 1 - count($of?first)
  let $last := $of?first[last()]
  return
    if ($beyond <= 0) then $of?first[$n + 1]
    else if (exists($of?step)) then string(xs:decimal($last) + $beyond * $of?step)
    else if (exists($of?days)) then
      xs:date(substring($last, 1, 10)) + $beyond * $of?days * xs:dayTimeDuration("P1D") || substring($last, 11)
    else local:counted($of?alphabets, $beyond - 1)[exists($of?alphabets)]
};

declare function local:counted($alphabets as xs:string*, $n as xs:integer) as xs:string? {
  if (empty($alphabets)) then ""[$n = 0]
  else
    let $base := string-length($alphabets[last()])
    return local:counted($alphabets[position() < last()], $n idiv $base)
      ! (. || substring($alphabets[last()], $n mod $base + 1, 1))
};
