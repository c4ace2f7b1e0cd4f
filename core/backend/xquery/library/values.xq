(: Errors, nulls, and what patterns and types need beyond XPath. :)

declare function local:no-solution($why as xs:string) {
  if (true()) then local:undecided("with the paths that were chosen for * and //, " || $why) else (: with doubt :)
  error(QName("urn:espalier:error", "no-solution"), "no solution: " || $why)
};

declare function local:undecided($why as xs:string) {
  error(QName("urn:espalier:error", "undecided"), "undecided: " || $why)
};

declare function local:several-nodes($why as xs:string) {
  error(QName("urn:espalier:error", "several-nodes"), $why)
};

(: What would be lost or made up in silence. :)
declare function local:stopped($kind as xs:string, $path as xs:string, $why as xs:string) {
  error(
    QName("urn:espalier:error", $kind),
    $why || "; if this is meant, add to the project the line: " || normalize-space("allow " || $kind || " " || $path)
  )
};

(: The value, where a placeholder would have to stand in for a missing one. :)
declare function local:required($value as xs:string?, $path as xs:string) {
  if (exists($value)) then $value
  else local:stopped("placeholder", $path, $path || " needs a value and has none, so one would be made up")
};

declare function local:nil() as attribute() {
  attribute xsi:nil { "true" }
};

(: The root, with the attribute that names its schema. :)
declare function local:with-location($root as element(), $name as xs:string, $location as xs:string) as element() {
  element { node-name($root) } {
    in-scope-prefixes($root)[not(. = ("", "xml"))] ! namespace { . } { namespace-uri-for-prefix(., $root) },
    attribute { QName("http://www.w3.org/2001/XMLSchema-instance", $name) } { $location },
    $root/@*, $root/node()
  }
};

declare function local:document($input as node(), $root as xs:string) as node() {
  if ($input/*[local-name() = $root]) then $input
  else error(
    QName("urn:espalier:error", "wrong-document"),
    "the context item must be a document whose root is " || $root
  )
};

(: Saxon would take the entries that a table happens to have for its type, and refuse lookups of any others. :)
declare function local:table($entries as map(*)*) as map(*)* {
  $entries
};

declare function local:quoted($values as xs:anyAtomicType*) as xs:string {
  string-join($values ! (if (. instance of xs:string) then '"' || . || '"' else "a null"), " and ")
};

declare variable $local:hash-weights := [
  41939071, 89542916, 83045210, 27505051, 59654541, 91056775, 73626388, 93982757, 87960647,
  18795134, 91282193, 11767377, 72979298, 44809906, 83925063, 41451369, 35735457
];

(: The label tells nulls apart. Saxon hashes only the local name, and weakly, so two of its letters carry a hash. :)
declare function local:null($label as xs:string) as xs:QName {
  let $hash := sum(for $code at $i in string-to-codepoints($label) return $code * $local:hash-weights($i mod 17 + 1))
  let $letters := ($hash mod 16381, $hash mod 16369) ! codepoints-to-string(19968 + .)
  return QName($label, string-join($letters, "labelled-null"))
};

(: Equal for equal tuples. That of a constant sorts before that of any null. :)
declare function local:signature($values as item()*) as xs:string {
  string-join(
    for $value in $values
    return
      typeswitch ($value)
      case $constant as xs:string return string-length($constant) || ":" || $constant
      case $null as xs:QName return "null " || namespace-uri-from-QName($null) || " "
      default return "node " || generate-id($value) || " "
  )
};

declare function local:is-new($value as xs:anyAtomicType) as xs:boolean {
  if ($value instance of xs:QName) then starts-with(namespace-uri-from-QName($value), "new:") else false()
};

(: The same null for the same arguments, and nothing if one of them is missing. :)
declare function local:new($function as xs:string, $arity as xs:integer, $arguments as item()*) as xs:QName? {
  if (count($arguments) = $arity) then local:null("new:" || encode-for-uri(local:signature(($function, $arguments))))
  else ()
};

(: The matches of an optional part, or else one in which all its variables are missing. :)
declare function local:optional($matches as map(*)*) as map(*)+ {
  if (exists($matches)) then $matches else map { }
};

(: All the text under an element, unless it is nil. :)
declare function local:unless-nil($element as element()) as xs:string? {
  if ($element/@xsi:nil ! normalize-space() = ("true", "1")) then () else string($element)
};

(: An empty element has its default. :)
declare function local:or-default($text as xs:string?, $default as xs:string?) as xs:string? {
  if ($text = "") then ($default, "")[1] else $text
};

(: The text up to this node, from the tag before it. Comments do not part it. :)
declare function local:text-up-to($node as node()?) as xs:string {
  if (empty($node) or $node instance of element()) then ""
  else local:text-up-to($node/preceding-sibling::node()[1]) || $node/self::text()
};

declare function local:text-before($element as element()) as xs:string? {
  local:text-up-to($element/preceding-sibling::node()[1])[. ne ""]
};

declare function local:text-at-end($element as element()) as xs:string? {
  if ($element/@xsi:nil ! normalize-space() = ("true", "1")) then () else local:text-up-to($element/node()[last()])
};

declare function local:text-at-end($element as element(), $default as xs:string?) as xs:string? {
  local:or-default(local:text-at-end($element), $default)
};

declare function local:own-text($element as element()) as xs:string* {
  $element/* ! local:text-before(.), local:text-up-to($element/node()[last()])[. ne ""]
};

declare function local:own-text($element as element(), $default as xs:string?) as xs:string* {
  $element/* ! local:text-before(.), local:text-at-end($element, $default)[. ne ""]
};

(: The first member of a row says whether it starts a group. :)
declare function local:groups-at-starts($rows as array(*)*) as array(*)* {
  for tumbling window $group in $rows start $row at $n when $n = 1 or $row(1)
  return array { $group }
};

(: As messages and "allow" spell it. :)
declare function local:path-of($node as node()?) as xs:string {
  string-join($node/ancestor-or-self::* ! ("/" || local-name()))
};

(: Among the siblings of its name. :)
declare function local:position($element as element()) as xs:integer {
  count($element/preceding-sibling::*[node-name() = node-name($element)]) + 1
};

declare function local:is-last($element as element()) as xs:boolean {
  empty($element/following-sibling::*[node-name() = node-name($element)])
};

(: The number of an element's declaration. The table has those of each declaration's children, by name. :)
declare function local:declaration($element as element(), $table as map(*)) as xs:integer? {
  let $above := if ($element/parent::*) then local:declaration($element/.., $table) else -1
  let $name := namespace-uri($element) || " " || local-name($element)
  return ($table?($above)?($name), $table?(-1)?($name))[1]
};

declare variable $local:element-numbers := map:merge(
  for $element at $position in $source//* return map:entry(generate-id($element), $position)
);

declare function local:document-order($node as node()) as xs:integer {
  $local:element-numbers(generate-id($node/ancestor-or-self::*[1]))
};

(: The numbers of the labels that constants happen to spell. :)
declare function local:lookalikes($values as item()*) as xs:integer* {
  $values[. instance of xs:string][contains(., "_N")] ! tokenize(.)[matches(., "^_N[1-9][0-9]{0,16}$")]
    ! xs:integer(substring(., 3))
};
