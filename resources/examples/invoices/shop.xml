<?xml version="1.0" encoding="UTF-8"?>
<shop>
  <customer id="c1"><name>Walled Garden</name><city>Ghent</city></customer>
  <customer id="c2"><name>Hill Orchard</name><city>Graz</city></customer>
  <order number="101" customer="c2" status="shipped">
    <item product="Pear tree" quantity="3" price="24.90"/>
    <item product="Training wire" price="8.10"/>
  </order>
  <order number="102" customer="c1" status="cancelled">
    <item product="Fig tree" price="31.00"/>
  </order>
  <order number="103" customer="c1" status="shipped">
    <item product="Wall anchor" quantity="12" price="0.35"/>
  </order>
</shop>
