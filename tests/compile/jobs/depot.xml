<depot xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <client no="1"><name>Ada</name><town>Bonn</town></client>
  <client no="2"><name>Bo</name></client>
  <client no="3"><name>Cy</name><town>Aachen</town></client>
  <sale id="s1" client="02"><day>2025-03-01</day><price>5.0</price><tag>new</tag><tag>7</tag></sale>
  <loan id="l1" client="1"><day>2024-12-31</day><tag>old</tag></loan>
  <sale id="s2" client="1">
    <day>2025-01-15</day><price>12</price>
    <note>Ring <b>twi<!-- or -->ce <b>and <i>wait</i></b></b>, th<!-- and -->en <i>go</i>.</note>
  </sale>
  <sale id="s3"><day>2025-03-01</day><price>5</price><tag>new</tag></sale>
  <part code="p1">
    <name>frame</name><weight>2.5</weight>
    <part code="p2" unit="m"><name>tube</name><weight xsi:nil="true"/><part><name>cap</name></part></part>
    <part code="p3"><name>bolt</name><weight>0.5</weight></part>
  </part>
  <extra><any>thing</any></extra>
</depot>
