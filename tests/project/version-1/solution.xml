<?xml version="1.0" encoding="UTF-8"?>
<c:catalogue xmlns:c="urn:example:catalogue">
  <c:firm>
    <c:title>Alm &amp; Ask</c:title>
    <c:town>Örebro</c:town>
    <c:region>"Närke"	\</c:region>
    <c:call>11</c:call>
    <c:call>12</c:call>
    <c:offer code="_N1" text="HINGE per piece" gross="2.88"/>
  </c:firm>
  <c:firm>
    <c:title>Birke</c:title>
    <c:offer code="_N1" text="HINGE per piece" gross="2.88"/>
  </c:firm>
  <c:firm>
    <c:title>Lönn</c:title>
    <c:town>Örebro</c:town>
    <c:region>"Närke"	\</c:region>
    <c:call>31</c:call>
    <c:offer code="_N2" text="WIRE per metre" gross="0.5"/>
  </c:firm>
  <c:remark>Alm &amp; Ask before Birke</c:remark>
  <c:remark>Birke before Lönn</c:remark>
  <c:remark>Lönn before hinge</c:remark>
</c:catalogue>
