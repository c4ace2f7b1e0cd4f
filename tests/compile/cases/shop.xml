<s:shop xmlns:s="urn:example:shop" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <s:shelf>
    <s:item code="a"><s:price>2</s:price><s:price xsi:nil="true"/></s:item>
    <s:tag codes="c b  a"/>
    <s:item code="b" unit="box" xsi:type="s:Gift"><s:price>1</s:price><s:price>2</s:price></s:item>
    <s:tag codes="b"/>
  </s:shelf>
  <s:shelf><s:tag codes="a c"/><s:item code="c"><s:price>1</s:price></s:item></s:shelf>
  <s:bulk><s:item code="d"/></s:bulk>
</s:shop>
