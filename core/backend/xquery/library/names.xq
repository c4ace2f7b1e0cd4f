(: Takes the marks off the QNames in the values of the result, and declares their prefixes. :)

(: For the values of one tag: the `prefixes` that it must declare, and the `spellings` of its marked names. :)
declare function local:declared-names(
  $holders as map(*)*, $scope as map(*), $nulls as map(*), $state as map(*)
) as map(*) {
  let $bound := map:merge(($scope, map { "": "", "xml": "http://www.w3.org/XML/1998/namespace" }))
  let $marked :=
    for $holder in $holders, $token in tokenize(local:text-of($holder, $nulls, $state))
    return
      if (starts-with($token, "Q{")) then $token
      else if (map:contains($bound, substring-before($token, ":")) or not($places($holder?place)?holdsOnlyNames)) then ()
      else local:clash($holder?place || " would be " || local:quoted($token) || ", whose prefix nothing declares", $state)
  return local:with-names(map { "prefixes": map { }, "spellings": map { } }, $marked, $bound)
};

declare function local:with-names($names as map(*), $tokens as xs:string*, $outer as map(*)) as map(*) {
  if (empty($tokens)) then $names else local:with-names(local:with-name($names, $tokens[1], $outer), tail($tokens), $outer)
};

(: A name keeps its prefix, unless that is needed for another namespace. :)
declare function local:with-name($names as map(*), $token as xs:string, $outer as map(*)) as map(*) {
  let $escaped := map:merge(("%", "}", " ", "&#9;", "&#10;", "&#13;") ! map:entry(encode-for-uri(.), .))
  let $uri := string-join(
    analyze-string(substring(substring-before($token, "}"), 3), "%..")/* ! string() ! ($escaped(.), .)[1]
  )
  let $spelling := substring-after($token, "}")
  let $bound := map:merge(($names?prefixes, $outer))
  let $prefix := (
    substring-before($spelling, ":"), sort(map:keys($outer)[$outer(.) eq $uri]), (1 to map:size($bound)) ! ("ns" || .)
  )[not($bound(.) != $uri)][1]
  return
    if ($uri eq "" and $prefix ne "") then
      local:undecided($spelling || " has no namespace, but the result has a default one; give that a prefix in the project")
    else map {
      "prefixes": if (map:contains($bound, $prefix)) then $names?prefixes else map:put($names?prefixes, $prefix, $uri),
      "spellings": map:put($names?spellings, $token, string-join(($prefix[. ne ""], replace($spelling, "^.*:", "")), ":"))
    }
};

declare function local:respelt($text as xs:string, $names as map(*)) as xs:string {
  if (map:size($names?spellings) = 0) then $text
  else string-join(analyze-string($text, "\S+")/* ! string() ! ($names?spellings(.), .)[1])
};
