(: What the simple types of XSD 1.0 need beyond a cast. :)

declare function local:fraction-digits($text as xs:string) as xs:integer {
  string-length(replace(substring-after($text, "."), "0+$", ""))
};

declare function local:total-digits($text as xs:string) as xs:integer {
  string-length(replace(substring-before($text || ".", "."), "^[-+0]+", "")) + local:fraction-digits($text)
};

(: Each % starts an escape, there is one # at most, a colon ends a scheme, and a path holds no square brackets. :)
declare function local:is-uri($text as xs:string) as xs:boolean {
  not(matches($text, "%(.?$|.?[^0-9A-Fa-f])|#.*#"))
  and (matches($text, "^[A-Za-z][A-Za-z0-9+.\-]*:[^#]") or not(matches($text, "^[^/?#]*:")))
  and not(matches(
    replace($text, "^([^/?#]*:)?//([^/?#\[\]]*@)?\[[0-9A-Fa-f:.]+\]|^[^/?#]*:[^/].*", ""), "^[^?#]*[\[\]]"
  ))
};

(: Negative, zero or positive. Nothing if that depends on the lengths of the months. :)
declare function local:duration-order($a as xs:duration, $b as xs:duration) as xs:integer? {
  let $orders :=
    for $start in ("1696-09", "1697-02", "1903-03", "1903-07") ! xs:dateTime(. || "-01T00:00:00Z")
    let $ends := ($a, $b) ! ($start + xs:yearMonthDuration(.) + xs:dayTimeDuration(.))
    return if ($ends[1] < $ends[2]) then -1 else if ($ends[1] > $ends[2]) then 1 else 0
  return $orders[1][not($orders != .)]
};

(: When a date, a time or a part of a date starts. :)
declare function local:start-of($value as xs:anyAtomicType) as xs:dateTime {
  let $own := replace(string($value), "(Z|[-+][0-9]{2}:[0-9]{2})$", "")
  let $local :=
    typeswitch ($value)
    case xs:dateTime return $own
    case xs:time return "1972-12-31T" || $own
    case xs:date return $own || "T00:00:00"
    case xs:gYearMonth return $own || "-01T00:00:00"
    case xs:gYear return $own || "-01-01T00:00:00"
    case xs:gMonthDay return "1972" || substring($own, 2) || "T00:00:00"
    case xs:gMonth return "1972" || substring($own, 2) || "-01T00:00:00"
    default return "1972-12" || substring($own, 3) || "T00:00:00"
  return xs:dateTime($local || substring-after(string($value), $own))
};

declare function local:has-zone($value as xs:anyAtomicType) as xs:boolean {
  matches(string($value), "(Z|[-+][0-9]{2}:[0-9]{2})$")
};

(: One without a zone counts as in UTC. :)
declare function local:instant-of($value as xs:anyAtomicType) as xs:dateTime {
  adjust-dateTime-to-timezone(local:start-of($value), xs:dayTimeDuration("PT0S"))
};

(: Negative, zero or positive. Nothing if that depends on the zone that only one of them lacks. :)
declare function local:moment-order($a as xs:anyAtomicType, $b as xs:anyAtomicType) as xs:integer? {
  let $lead := (local:instant-of($a) - local:instant-of($b)) div xs:dayTimeDuration("PT1S")
  where local:has-zone($a) = local:has-zone($b) or abs($lead) > 14 * 3600
  return if ($lead > 0) then 1 else if ($lead < 0) then -1 else 0
};

(: The one spelling of a date, a time or a part of a date. :)
declare function local:in-utc($value as xs:anyAtomicType) as xs:string {
  if (not(local:has-zone($value))) then string($value)
  else if ($value instance of xs:time) then string(xs:time(local:instant-of($value)))
  else string(local:instant-of($value))
};

(: The one spelling of a float or a double. Its letter keeps it apart from other numbers in a union. :)
declare function local:floating($value as xs:anyAtomicType) as xs:string {
  (if ($value = 0) then "0" else string($value)) || (if ($value instance of xs:float) then "f" else "d")
};
