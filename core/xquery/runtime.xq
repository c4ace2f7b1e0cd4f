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
    if (empty($number)) then $text ! ("d" || .)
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
