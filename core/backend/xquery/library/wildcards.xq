(: For copies of what the source's schema does not declare. Such a node is added as it stands. :)

declare function local:expanded-name($node as node()) as xs:string {
  namespace-uri($node) || " " || "@"[$node instance of attribute()] || local-name($node)
};

(: Those that only a wildcard lets in. :)
declare function local:other-attributes($element as element()?, $declared as xs:string*, $with-type as xs:boolean) {
  ($element/@* except $element/@xsi:*)[not(local:expanded-name(.) = $declared)], $element[$with-type]/@xsi:type
};

(: The entry for the node's namespace, or else that for all others. :)
declare function local:by-namespace($table as map(*), $node as node()) {
  $table((string(namespace-uri($node))[map:contains($table, .)], $all.unlisted-namespace)[1])
};

declare function local:names-built-in-type($type as attribute()) as xs:boolean {
  contains($type, ":")
  and namespace-uri-for-prefix(substring-before(normalize-space($type), ":"), $type/..) = "http://www.w3.org/2001/XMLSchema"
};

(: `special` has the local names that a run would place by a declaration or by "instead of", with // if under the node. :)
declare function local:check-undeclared(
  $nodes as node()*, $validations as map(*), $special as xs:string*, $globals as map(*), $copy as xs:string
) {
  for $node in $nodes
  let $validation := local:by-namespace($validations, $node)
  let $all := $node | $node//* | $node//@*
  let $unsure := (
    $node[self::attribute(xsi:type) and $special = "@xsi:type"],
    for $each in $all
    where ("//"[not($each is $node)] || "@"[$each instance of attribute()]) ! (. || local-name($each), . || "*") = $special
    return $each,
    $all[$validation = ("lax", "strict")][$globals(local:expanded-name(.)) = false()],
    $all[self::attribute(xsi:type)][not(local:names-built-in-type(.) or $validation = "skip" and contains(., ":"))]
  )[1]
  return
    if (exists($unsure)) then local:undecided(
      "the copy at " || $copy || " meets " || name($unsure) || " in " || local:path-of($unsure/..)
      || ", which only a wildcard lets in, and which the target or an ""instead of"" has a say in; "
      || "run the project itself, or write that node with a rule"
    )
    else if (empty($validation) or $validation = "strict" and empty($globals(local:expanded-name($node)))) then
      local:no-solution(
        name($node) || " in " || local:path-of($node/..) || " has no place in the target, so the copy at " || $copy
        || " cannot take it; say what becomes of it with ""instead of"""
      )
    else ()
};

(: A copy keeps the `known` types, those under the `holders` of wildcards, and those of `untyped` elements. :)
declare function local:check-copied-types(
  $copied as element()*, $known as xs:string*, $holders as xs:string*, $untyped as xs:string*, $copy as xs:string
) {
  for $type in $copied/descendant-or-self::*/@xsi:type
  where not(tokenize(normalize-space($type), ":")[last()] = $known)
  where not($type/../ancestor::*/local-name() = $holders or $type/../local-name() = $untyped)
  return local:undecided(
    "the copy at " || $copy || " meets xsi:type=""" || $type || """ in " || local:path-of($type/..)
    || ", which a query cannot keep; run the project itself, or write that element with a rule"
  )
};

(: `stand-ins` has a place for each namespace. :)
declare function local:undeclared-drafts($nodes as node()*, $stand-ins as map(*), $step as xs:integer) as map(*)* {
  for $node in $nodes, $place in local:by-namespace($stand-ins, $node)
  return map:put(local:draft($place, $step, ""[$node instance of attribute()], ()), "copied", $node)
};

(: Without comments and hints at schemas, and with only the namespaces that it uses. :)
declare function local:as-it-stands($node as node()) as node()* {
  typeswitch ($node)
  case element() return element { node-name($node) } { ($node/@*, $node/node()) ! local:as-it-stands(.) }
  case attribute(xsi:schemaLocation) | attribute(xsi:noNamespaceSchemaLocation) return ()
  case attribute(xsi:type) return
    let $prefix := substring-before(normalize-space($node), ":")
    return (namespace { $prefix } { namespace-uri-for-prefix($prefix, $node/..) }, $node)
  case attribute() | text() return $node
  default return ()
};

(: The source element of a stand-in. It has several where the schema has room for only one. The caller rebuilds it, as
   Saxon 9.9 can lose the namespaces of a finished element that a function returns. :)
declare function local:copied-element($node as map(*)) as element() {
  let $all := $node?copied
  return
    if (every $each in tail($all) satisfies deep-equal($each, $all[1])) then $all[1]
    else local:undecided("a wildcard at " || replace($node?place, "/[^/]*$", "") || " has room for one element, and copies give it several")
};

(: The attributes that rules made, and those that were copied. Each name can have one value. :)
declare function local:with-copied-attributes($made as attribute()*, $copied as attribute()*, $place as xs:string, $state as map(*)) {
  for $attribute at $n in ($made, $copied)
  group by $name := node-name($attribute)
  order by $n[1]
  let $values := distinct-values($attribute ! string())
  return
    if (exists($values[2])) then
      local:clash($place || "/@" || $name || " would have to be both " || local:quoted($values[position() <= 2]), $state)
    else if ($n[1] <= count($made)) then $attribute[1]
    else local:as-it-stands($attribute[1])
};
