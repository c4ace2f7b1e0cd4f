<offers>{
  for $auction in /market/auctions/auction, $offer in $auction/offer
  return <offer auction="{$auction/@id}" trader="{$offer/@trader}">{$offer/date, $offer/amount, $auction/reserve}</offer>
}</offers>
