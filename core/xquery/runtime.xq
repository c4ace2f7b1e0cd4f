(: The types and the functions of core/functions that XQuery does not have as they are. Each function gives nothing
   for a missing argument. One that is named after a type reads a text as a value of it, or else gives nothing. :)

(: The number that a text spells, if any. :)
declare function local:number($text as xs:string?) as xs:decimal? {
  let $numeral := normalize-space(string($text))
  where matches($numeral, "^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?$")
  let $parts := tokenize($numeral, "[eE]")
  return if ($parts[2]) then xs:decimal($parts[1]) * local:ten-to(xs:integer($parts[2])) else xs:decimal($numeral)
};

declare function local:ten-to($power as xs:integer) as xs:decimal {
  let $zeros := string-join((2 to abs($power)) ! "0")
  return xs:decimal(if ($power > 0) then "10" || $zeros else if ($power < 0) then "0." || $zeros || "1" else "1")
};

declare function local:whole-quotient($a as xs:decimal, $b as xs:decimal) as xs:decimal {
  ($a - $a mod $b) div $b
};

(: Exact if the digits end, and else 18 of them, whatever precision the processor's own div has. :)
declare function local:divide($a as xs:decimal?, $b as xs:decimal?) as xs:decimal? {
  if (empty($a) or empty($b) or $b = 0) then ()
  else
    let $enough := string-length(string($a)) + 4 * string-length(string($b))
    let $places :=
      if (($a * local:ten-to($enough)) mod $b = 0) then $enough
      else 17 + string-length(string(local:whole-quotient(abs($b), abs($a))))
    let $digits := local:whole-quotient(2 * abs($a) * local:ten-to($places) + abs($b), 2 * abs($b))
    return $digits * local:ten-to(-$places) * (if ($a * $b < 0) then -1 else 1)
};

declare function local:average($numbers as xs:decimal*) as xs:decimal? {
  local:divide(sum($numbers), count($numbers))
};

declare function local:modulo($a as xs:decimal?, $b as xs:decimal?) as xs:decimal? {
  if (empty($b) or $b = 0) then () else $a mod $b
};

declare function local:round($number as xs:decimal?) as xs:decimal? {
  floor($number + 0.5)
};

(: Halves go up. :)
declare function local:round($number as xs:decimal?, $places as xs:decimal?) as xs:decimal? {
  for $power in $places ! xs:integer(floor(. + 0.5))
  return floor($number * local:ten-to($power) + 0.5) * local:ten-to(-$power)
};

declare function local:trim($text as xs:string?) as xs:string? {
  $text ! replace(., "^\s+|\s+$", "")
};

declare function local:like($text as xs:string?, $pattern as xs:string?) as xs:boolean? {
  for $literal in $pattern ! replace(., "[\\.?*+{}()\[\]^$|\-]", "\\$0")
  return $text ! matches(., "^" || replace(translate($literal, "_", "."), "%", ".*") || "$", "s")
};

declare function local:double($text as xs:string?) as xs:double? {
  if ($text castable as xs:double and not(normalize-space($text) = ("NaN", "+INF"))) then xs:double($text) + 0 else ()
};

declare function local:boolean($text as xs:string?) as xs:boolean? {
  if ($text castable as xs:boolean) then xs:boolean($text) else ()
};

declare function local:token($text as xs:string?) as xs:string? {
  $text ! normalize-space()
};

(: A QName is held with its namespace in front, as in Q{urn:app}app:Busy. This is the same for equal ones. :)
declare function local:qname($names as xs:string?) as xs:string? {
  $names ! string-join(tokenize(.) ! replace(replace(., "^(Q\{[^}]*\})[^:]*:", "$1"), "^Q\{\}", ""), " ")
};

declare function local:as-spelt($names as xs:string*) as xs:string* {
  $names ! replace(., "(^|\s)Q\{[^}\s]*\}", "$1")
};

declare function local:local-parts($names as xs:string?) as xs:string? {
  local:as-spelt($names) ! string-join(tokenize(.) ! replace(., "^[^:]*:", ""), " ")
};

declare function local:as-names($text as xs:string?, $prefixes as xs:string?) as xs:string? {
  for $whole in $text, $known in $prefixes
  return string-join(
    for $part in analyze-string($whole, "\S+")/* ! string()
    let $prefix := substring-before($part[matches(., "^\i\c*$")], ":")
    return tokenize($known)[substring-after(., "}") = $prefix[. ne ""]] ! (substring-before(., "}") || "}") || $part
  )
};

(: The text of a node, with the namespaces that its prefixes have there. Q{%} stands for no mark. :)
declare function local:marked($text as xs:string?, $node as item()?, $with-default as xs:boolean) as xs:string? {
  if (not($node instance of node()) or empty($text)) then $text
  else string-join(
    for $part in analyze-string($text, "\S+")/* ! string()
    let $uri :=
      for $prefix in $part[matches(., "^\i\c*$")] ! substring-before(., ":")[$with-default or . ne ""]
      return (namespace-uri-for-prefix($prefix, $node/ancestor-or-self::*[1]), ""[$prefix = ""])[1]
    let $inside := $uri ! string-join(analyze-string(., "[%}\s]")/* ! (if (self::*:match) then encode-for-uri(.) else .))
    return ($inside, "%"[starts-with($part, "Q{")]) ! ("Q{" || . || "}") || $part
  )
};

declare function local:base64($text as xs:string?) as xs:string? {
  $text ! translate(normalize-space(), " ", "")
};

declare function local:hex($text as xs:string?) as xs:string? {
  $text ! translate(local:trim(.), "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz")
};

declare function local:duration($text as xs:string?) as xs:duration? {
  if ($text castable as xs:duration) then xs:duration($text) else ()
};

(: A date counts from its midnight, and a moment without a zone is in UTC, wherever the query runs. :)
declare function local:date($text as xs:string?) as xs:dateTime? {
  adjust-dateTime-to-timezone(
    if ($text castable as xs:date) then xs:dateTime(xs:date($text))
    else if ($text castable as xs:dateTime) then xs:dateTime($text)
    else (),
    xs:dayTimeDuration("PT0S")
  )
};

(: As in XPath, a time counts as a moment of 31 December 1972. :)
declare function local:time($text as xs:string?) as xs:dateTime? {
  if ($text castable as xs:time) then local:date("1972-12-31T" || xs:time($text)) else ()
};

(: The one spelling of a double, a moment or a duration. :)
declare function local:canonical($value as xs:anyAtomicType?) as xs:string? {
  typeswitch ($value)
  case xs:double return string((local:number(string($value)), $value)[1])
  case xs:dateTime return replace(string($value), "(T00:00:00)?Z$", "")
  case $span as xs:duration
    return "-"[starts-with(string($span), "-")] || "P" || abs(local:months($span)) || "MT" || abs(local:seconds($span)) || "S"
  default return ()
};

declare function local:months($span as xs:duration?) as xs:integer? {
  12 * years-from-duration($span) + months-from-duration($span)
};

declare function local:seconds($span as xs:duration?) as xs:decimal? {
  60 * (60 * (24 * days-from-duration($span) + hours-from-duration($span)) + minutes-from-duration($span))
    + seconds-from-duration($span)
};

(: BaseX cannot order two infinities, so the greatest double stands in for them. :)
declare function local:double-key($value as xs:double?) as xs:double? {
  if ($value = xs:double("INF")) then 1.7976931348623157E308
  else if ($value = xs:double("-INF")) then -1.7976931348623157E308
  else $value
};

(: XSD leaves a month and 30 days unordered. Here a month has its mean length. :)
declare function local:duration-key($span as xs:duration?) as xs:decimal? {
  2629746 * local:months($span) + local:seconds($span)
};

(: Numerals sort by size, and before all other texts. :)
declare function local:untyped-key($text as xs:string?) as xs:string? {
  let $number := local:number($text)
  let $digits := string(abs($number))
  let $size := 10000000 + string-length(substring-before($digits || ".", ".")) || $digits
  return
    if (empty($number)) then $text ! ((if (. lt "0") then "!" else "d") || .)
    else if ($number >= 0) then "c" || $size
    else "b" || translate($size, "0123456789", "9876543210") || "~"
};

(: Negative, zero or positive: by size if both are numerals, and else by code points. :)
declare function local:compare-untyped($a as xs:string?, $b as xs:string?) as xs:decimal? {
  (local:number($a) - local:number($b), compare($a, $b))[1]
};

declare function local:sort-order($a as xs:string?, $b as xs:string?) as xs:decimal? {
  compare(local:untyped-key($a), local:untyped-key($b))
};

declare function local:round-half-to-even($number as xs:decimal?) as xs:decimal? {
  round-half-to-even($number)
};

declare function local:round-half-to-even($number as xs:decimal?, $places as xs:decimal?) as xs:decimal? {
  $places ! round-half-to-even($number, xs:integer(floor(. + 0.5)))
};

(: One mark stands between all the thousands. They never start with 0, so 0.125 is not taken for 125. :)
declare function local:parse-number($text as xs:string?, $mark as xs:string?) as xs:decimal? {
  for $written in local:trim($text), $point in $mark
  let $other :=
    if ($point = (".", ",")) then translate($point, ".,", ",.")
    else error(xs:QName("local:bad-decimal-mark"), $point || " is no decimal mark")
  let $thousands := "[1-9][0-9]{0,2}([" || $other || "' &#xA0;&#x2007;&#x202F;])[0-9]{3}(\2[0-9]{3})*"
  where matches($written, "^[-+]?([0-9]*|" || $thousands || ")([" || $point || "][0-9]*)?$")
  return local:number(translate(replace($written, "[^0-9" || $point || "\-]", ""), ",", "."))
};

(: A date or a dateTime in its own zone. :)
declare function local:own-moment($text as xs:string?) as xs:dateTime? {
  if ($text castable as xs:date) then xs:dateTime(xs:date($text))
  else if ($text castable as xs:dateTime) then xs:dateTime($text)
  else ()
};

declare function local:format-date($text as xs:string?, $picture as xs:string?) as xs:string? {
  $picture ! format-date(xs:date(local:own-moment($text)), ., "en", (), ())
};

declare function local:format-dateTime($text as xs:string?, $picture as xs:string?) as xs:string? {
  $picture ! format-dateTime(local:own-moment($text), ., "en", (), ())
};

declare function local:format-time($text as xs:string?, $picture as xs:string?) as xs:string? {
  let $time :=
    if ($text castable as xs:time) then xs:time($text) else xs:time(local:own-moment($text[contains(., "T")]))
  return $picture ! format-time($time, ., "en", (), ())
};

declare function local:year-from-date($text as xs:string?) as xs:integer? {
  year-from-dateTime(local:own-moment($text))
};

declare function local:month-from-date($text as xs:string?) as xs:integer? {
  month-from-dateTime(local:own-moment($text))
};

declare function local:day-from-date($text as xs:string?) as xs:integer? {
  day-from-dateTime(local:own-moment($text))
};

(: The time and the zone stay as they were spelt. There is no result outside the years 1 to 9999. :)
declare function local:add-days($text as xs:string?, $days as xs:decimal?) as xs:string? {
  for $spelling in local:trim($text)[exists(local:own-moment(.))], $whole in floor($days + 0.5)[abs(.) < 20000000]
  let $rest := replace($spelling, "^-?[0-9]+-[0-9]+-[0-9]+", "")
  let $start := xs:date(substring($spelling, 1, string-length($spelling) - string-length($rest)))
  let $day := $start + xs:dayTimeDuration("-"[$whole < 0] || "P" || xs:integer(abs($whole)) || "D")
  where year-from-date($day) = (1 to 9999)
  return $day || $rest
};

(: SOURCE_DATE_EPOCH fixes it, in UTC. :)
declare function local:current-dateTime() as xs:string {
  let $fixed := normalize-space(environment-variable("SOURCE_DATE_EPOCH"))
  return
    if ($fixed = "") then replace(string(current-dateTime()), "\.[0-9]+", "")
    else if (matches($fixed, "^[0-9]+$"))
    then string(xs:dateTime("1970-01-01T00:00:00Z") + xs:dayTimeDuration("PT" || $fixed || "S"))
    else error(xs:QName("local:bad-clock"), "SOURCE_DATE_EPOCH is no number of seconds")
};

declare function local:current-date() as xs:string {
  string(xs:date(xs:dateTime(local:current-dateTime())))
};

declare function local:parse-date($text as xs:string?, $picture as xs:string?) as xs:string? {
  local:read-moment($text, $picture) ! string(xs:date(.))
};

declare function local:parse-dateTime($text as xs:string?, $picture as xs:string?) as xs:string? {
  local:read-moment($text, $picture) ! string()
};

(: A marker is what stands in the brackets of a picture. Each becomes a group of one regular expression. :)
declare function local:read-moment($text as xs:string?, $picture as xs:string?) as xs:dateTime? {
  for $written in local:trim($text), $whole in local:trim($picture)
  let $parts := analyze-string($whole, "\[\[|\]\]|\[[^\]]*\]")/* ! string()
  let $slots := $parts ! (if (matches(., "^\[[^\[]")) then replace(., "[\s\[\]]", "") else "")
  let $pattern := "^" || string-join(
    for $slot at $i in $slots
    return
      if ($slot) then local:marker-pattern($slot, $slots[position() = ($i - 1, $i + 1)] ! local:is-in-digits(.) = true())
      else replace(replace($parts[$i], "^([\[\]]).$", "$1"), "[\\.?*+{}()\[\]^$|]", "\\$0")
  ) || "$"
  where matches($written, $pattern, "i")
  let $markers := $slots[.]
  let $fields := (1 to count($markers)) ! lower-case(replace($written, $pattern, "$" || ., "i"))
  return local:moment-of-fields($markers, $fields)
};

declare function local:is-in-digits($marker as xs:string) as xs:boolean {
  matches($marker, "^([YMDdWHhmsf]($|[,#0-9])|F[#0-9])")
};

(: Zeros at the start may be left out, unless only the widths part this number from another. :)
declare function local:marker-pattern($marker as xs:string, $touches-number as xs:boolean) as xs:string {
  let $letter := substring($marker, 1, 1)
  let $form := substring-before(substring($marker, 2) || ",", ",")
  let $least := max((
    if ($form = "" and $letter = ("m", "s")) then 2 else 1,
    string-length(replace($form, "[^0-9]", "")),
    tokenize($marker, "[,\-]")[2][. != "*"] ! xs:integer(.)
  ))
  let $most := max(($least, switch ($letter) case "d" return 3 case "F" return 1 default return 2))
  let $count :=
    if ($letter = "Y") then (if (matches($marker, "^Y([#0-9]{2}o?|.*-0*2)$")) then "2" else "4")
    else (if ($touches-number) then $least else 1) || "," || $most[$letter != "f"]
  return
    if (local:is-in-digits($marker)) then "([0-9]{" || $count || "})" || "(?:st|nd|rd|th)"[ends-with($form, "o")]
    else if (matches($marker, "^[Zz]($|[,0-9])")) then "(?:GMT)?(Z|[-+][0-9]{1,2}(?:[:.]?[0-9]{2})?|)"
    else if ($letter = "P") then "([ap])(?:m|\.m\.)?"
    else if (matches($marker, "^M[Nn]")) then "([a-z]{3,9}) *"
    else if (matches($marker, "^F($|[,Nn])")) then "([a-z]{1,9}) *"
    else error(xs:QName("local:bad-picture"), "[" || $marker || "] cannot be read")
};

(: As POSIX has it, two digits are a year from 1969 to 2068. 0 for a name that is no month's. :)
declare function local:field-number($marker as xs:string, $field as xs:string) as xs:integer {
  if (starts-with($marker, "P")) then count($field[. = "p"])
  else if (starts-with($marker, "Y") and string-length($field) = 2) then 1969 + (xs:integer($field) + 31) mod 100
  else if (local:is-in-digits($marker)) then xs:integer($field)
  else
    let $months := "january february march april may june july august september october november december"
    return (index-of(tokenize($months) ! starts-with(., $field), true()), 0)[1]
};

(: Of "z", "+5", "+05:30" or "-0530", as a dateTime ends. :)
declare function local:field-zone($field as xs:string) as xs:string {
  let $digits := replace($field, "[^0-9]", "")
  let $clock := "0" || $digits || "00"[string-length($digits) < 3]
  return if ($digits) then substring($field, 1, 1) || replace($clock, "^.*(..)(..)$", "$1:$2") else upper-case($field)
};

(: Nothing if the fields contradict each other or the calendar. :)
declare function local:moment-of-fields($markers as xs:string*, $fields as xs:string*) as xs:dateTime? {
  let $letters := $markers ! translate(substring(., 1, 1), "z", "Z")
  let $numbers :=
    for $marker at $i in $markers
    return if ($letters[$i] = "f") then 0 else local:field-number($marker, $fields[$i])
  let $year := $numbers[index-of($letters, "Y")[1]]
  let $day-of-year := $numbers[index-of($letters, "d")[1]]
  let $date :=
    if (exists($day-of-year)) then (1, 1)
    else for $letter in ("M", "D") return $numbers[index-of($letters, $letter)[1]]
  let $clock := for $letter in ("h", "P", "m", "s") return sum($numbers[index-of($letters, $letter)[1]])
  let $hour := ($numbers[index-of($letters, "H")[1]], $clock[1] mod 12 + 12 * $clock[2])[1]
  let $spelling := concat(
    format-integer($year, "0000"), "-", string-join($date ! format-integer(., "00"), "-"),
    "T", string-join(($hour, $clock[3], $clock[4]) ! format-integer(., "00"), ":"),
    $fields[index-of($letters, "f")[1]] ! ("." || .),
    $fields[index-of($letters, "Z")[1]] ! local:field-zone(.)
  )
  where $year > 0 and $hour < 24 and $spelling castable as xs:dateTime
  let $moment := xs:dateTime($spelling) + xs:dayTimeDuration("P1D") * (($day-of-year, 1)[1] - 1)
  where every $i in 1 to count($markers) satisfies
    $letters[$i] = ("f", "Z") or (
      let $own := local:component($moment, $letters[$i])
      let $names := ("monday", "tuesday", "wednesday weds", "thursday", "friday", "saturday", "sunday")
      return
        if ($letters[$i] != "F" or local:is-in-digits($markers[$i])) then $own = $numbers[$i]
        else tokenize($names[$own]) ! starts-with(., $fields[$i]) = true()
    )
  return $moment
};

(: Monday is 1, and a week belongs to the year of its Thursday. Processors differ in what their own pictures give. :)
declare function local:component($moment as xs:dateTime, $letter as xs:string) as xs:integer {
  let $day := adjust-date-to-timezone(xs:date($moment), ())
  let $hour := hours-from-dateTime($moment)
  let $weekday := (days-from-duration($day - xs:date("2001-01-01")) mod 7 + 7) mod 7 + 1
  return
    switch ($letter)
    case "Y" return year-from-date($day)
    case "M" return month-from-date($day)
    case "D" return day-from-date($day)
    case "d" return local:day-of-year($day)
    case "F" return $weekday
    case "W" return (local:day-of-year($day + xs:dayTimeDuration("P1D") * (4 - $weekday)) + 6) idiv 7
    case "H" return $hour
    case "h" return ($hour + 11) mod 12 + 1
    case "P" return $hour idiv 12
    case "m" return minutes-from-dateTime($moment)
    default return xs:integer(seconds-from-dateTime($moment))
};

declare function local:day-of-year($day as xs:date) as xs:integer {
  days-from-duration($day - xs:date(format-integer(year-from-date($day), "0000") || "-01-01")) + 1
};

(: Nothing if any member is no number. :)
declare function local:all-numbers($members as xs:string*) as xs:decimal* {
  let $numbers := $members ! local:number(.)
  return if (count($numbers) = count($members)) then $numbers else ()
};

declare function local:sum($members as xs:string*) as xs:decimal? {
  let $numbers := $members ! local:number(.) return sum($numbers)[count($numbers) = count($members)]
};

declare function local:avg($members as xs:string*) as xs:decimal? {
  local:average(local:all-numbers($members))
};

declare function local:min($members as xs:string*) as xs:decimal? {
  min(local:all-numbers($members))
};

declare function local:max($members as xs:string*) as xs:decimal? {
  max(local:all-numbers($members))
};

(: The member as it was spelt, or nothing if any is no date. :)
declare function local:earliest($members as xs:string*) as xs:string? {
  let $moments := $members ! local:date(.)
  where exists($members) and count($moments) = count($members)
  return subsequence($members, index-of($moments, min($moments))[1], 1)
};

(: The member as it was spelt, or nothing if any is no date. :)
declare function local:latest($members as xs:string*) as xs:string? {
  let $moments := $members ! local:date(.)
  where exists($members) and count($moments) = count($members)
  return subsequence($members, index-of($moments, max($moments))[1], 1)
};

declare function local:string-join($members as xs:string*, $separator as xs:string?) as xs:string? {
  if (exists($members)) then $separator ! string-join($members, .) else ()
};

declare function local:last($members as item()*) as item()? {
  $members[last()]
};

declare function local:only($members as item()*) as item()? {
  if (exists($members[2])) then () else $members
};

declare function local:member($members as item()*, $position as xs:decimal?) as item()? {
  $members[position() = $position]
};

(: The members are nodes, or the numbers that stand for nodes. :)
declare function local:in-document-order($members as item()*) as item()* {
  if ($members instance of node()*) then $members/.
  else for $number in distinct-values($members ! xs:integer(.)) order by $number return string($number)
};

(: The table is a map, as no XQuery string can hold the separators that a run packs it with. :)
declare function local:look-up($key as xs:string?, $table as map(xs:string, xs:string)) as xs:string? {
  $key ! $table(.)
};
