<s>
  <t name="nut" first="a" rate="19.0" amount="5" codes="1 01 1" at="2026-01-01T00:00:00"><tag>a</tag><tag>a</tag></t>
  <t name="nut" first="b" rate="19" amount="2,5" at="2026-01-01T00:30:00+01:00"><tag>a</tag><tag>b</tag></t>
  <t name="bolt" rate="7" amount="7" codes="2" unit="kg" day="2026-03-01" at="2025-12-31T23:30:00-01:00"/>
  <u name="full" rate="+19.00"/>
  <u name="none" rate="0"/>
</s>
