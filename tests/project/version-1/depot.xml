<depot>
  <supplier id="s1" town="Örebro"><name>Alm &amp; Ask</name><phone>11</phone><phone>12</phone></supplier>
  <supplier id="s2"><name>Birke</name></supplier>
  <supplier id="s3" town="Örebro"><name>Lönn</name><phone>31</phone></supplier>
  <part from="s1 s2"><name>hinge</name><price>2.10</price><price>2.30</price></part>
  <part from="s3" unit="metre"><name>wire</name><price>0.4</price></part>
</depot>
