<?xml version="1.0" encoding="UTF-8"?>
<harvest>
  <grower id="hill">
    <name>Hill Orchard</name>
    <address><street>Am Hang 4</street><zip>8010</zip><city>Graz</city><gate>4711</gate></address>
  </grower>
  <grower id="wall">
    <name>Walled Garden</name>
    <address><zip>9000</zip><city>Ghent</city></address>
  </grower>
  <day>03.09.2026</day>
  <delivery grower="wall" fruit="PE" kg="40" price="0.90"/>
  <delivery grower="hill" fruit="AP" kg="120" price="0.45"/>
  <day>04.09.2026</day>
  <delivery grower="hill" fruit="QU" kg="15.5" price="1.20"/>
  <delivery grower="hill" fruit="AP" kg="120" price="0.45"/>
</harvest>
