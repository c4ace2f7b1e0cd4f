(: For rules with loops or copies. The rank of a node depends on all that is made before it, so such a rule gives
   drafts, which are ranked afterwards. The `size` of a draft is the number of bounds of rounds in it. :)

(: `step` is the number of its step in the rule. :)
declare function local:draft($place as xs:string, $step as xs:integer, $value, $children as map(*)*) as map(*) {
  map { "place": $place, "step": $step, "value": $value, "children": $children, "size": sum($children?size) }
};

(: Among the children of a draft: a value that it must have. :)
declare function local:own-value($value as xs:anyAtomicType?) as map(*) {
  map { "value": $value }
};

(: What one round of a loop makes stays together, as what one firing makes does. :)
declare function local:together($drafts as map(*)*) as map(*)* {
  if (exists($drafts)) then (map { "size": 1 }, $drafts, map { "size": 1 }) else ()
};

(: Halving keeps the recursion shallow. :)
declare function local:nodes-of($drafts as map(*)*, $start as xs:integer) as map(*)* {
  if (sum($drafts?size) > 0 and exists($drafts[2])) then
    let $half := count($drafts) idiv 2
    let $left := subsequence($drafts, 1, $half)
    return (
      local:nodes-of($left, $start),
      local:nodes-of(subsequence($drafts, $half + 1), $start + sum($left?size) * $ranks-per-firing)
    )
  else
    for $draft in $drafts[exists(?place)]
    let $values := ($draft, $draft?children[empty(?place)])?value
    let $value := if (exists($values[2])) then local:in-one-spelling(distinct-values($values), $draft?place, ()) else $values
    let $node := local:node($draft?place, $start + $draft?step, $value, local:nodes-of($draft?children, $start))
    return
      if (exists($draft?copied)) then map:put($node, "copied", $draft?copied) else (: with wildcards :)
      if (exists($draft?likeness)) then local:alike($draft?likeness, $node) else (: with sharing :)
      $node
};

(: A place with a `home` has the children of that one, as the same copies fill both. :)
declare function local:with-homes($table as map(*)) as map(*) {
  map:merge(
    for $path in map:keys($table)
    let $home := $table?($table($path)?home)
    return map:entry($path, map:merge((
      $table($path),
      ("children", "required", "isModelled", "types", "implies", "texts", "nil") ! map:entry(., $home?(.))
    )))
  )
};
