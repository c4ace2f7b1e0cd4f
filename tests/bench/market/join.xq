declare namespace map = "http://www.w3.org/2005/xpath-functions/map";
let $names := map:merge(/market/traders/trader ! map { string(@id): name })
let $titles := map:merge(/market/hall/lot ! map { string(@id): title })
return <customers>{
  for $sale in /market/sales/sale
  group by $id := string($sale/@trader)
  return <customer id="{$id}">{$names($id), $sale ! <purchase>{$titles(string(@lot)), amount}</purchase>}</customer>
}</customers>
