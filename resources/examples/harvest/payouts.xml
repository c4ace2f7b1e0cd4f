<?xml version="1.0" encoding="UTF-8"?>
<payouts until="2026-09-04" currency="CHF" total="162.60">
  <payout total="126.60">
    <name>Hill Orchard</name>
    <address>
      <street>Am Hang 4</street>
      <postcode>8010</postcode>
      <city>Graz</city>
    </address>
    <crop fruit="apples" kg="240" amount="108.00"/>
    <crop fruit="quinces" kg="15.5" amount="18.60"/>
  </payout>
  <payout total="36.00">
    <name>Walled Garden</name>
    <address>
      <postcode>9000</postcode>
      <city>Ghent</city>
    </address>
    <crop fruit="pears" kg="40" amount="36.00"/>
  </payout>
</payouts>
