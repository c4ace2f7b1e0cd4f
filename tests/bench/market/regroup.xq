<topics>{
  for $trader in /market/traders/trader[address], $code in $trader/topic/string(@code)
  group by $code
  return <topic code="{$code}">{
    for $follower in $trader
    group by $country := string($follower/address/country)
    return <country name="{$country}">{$follower ! <follower id="{@id}">{string(name)}</follower>}</country>
  }</topic>
}</topics>
