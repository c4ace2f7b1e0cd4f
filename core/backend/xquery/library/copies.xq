(: For copies whose source is valid in the target as it stands, but for its namespaces and a few children. :)

(: What a copy of the element has. `special` has what stands for its children of some names, such as "a" or "@b". :)
declare function local:content($element as element(), $special as map(*)) as node()* {
  $element/@*[not(namespace-uri() = "http://www.w3.org/2001/XMLSchema-instance")]
    [not(map:contains($special, "@" || local-name()))],
  $element/@xsi:nil[normalize-space() = ("true", "1")] ! local:nil(),
  sort(map:keys($special)[starts-with(., "@")]) ! $special(.),
  for $child in if (local:has-element-content($element)) then $element/* else $element/(* | text())
  let $name := local-name($child)
  return
    if ($child instance of text()) then $child
    else if (not(map:contains($special, $name))) then local:copy($child)
    else if ($child/preceding-sibling::*[1]/local-name() = $name) then ()
    else $special($name)
};

declare function local:copy($element as element()) as element() {
  let $namespace := $all.namespaces(string(namespace-uri($element)))
  return element { QName($namespace?1, $namespace?2 || local-name($element)) } { local:content($element, map { }) }
};
