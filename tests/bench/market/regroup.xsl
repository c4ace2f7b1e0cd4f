<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="code" match="trader[address]/topic" use="@code"/>
  <xsl:key name="place" match="trader[address]/topic" use="concat(@code, '|', ../address/country)"/>
  <xsl:template match="/market">
    <topics>
      <xsl:for-each select="traders/trader/topic[generate-id() = generate-id(key('code', @code))]">
        <topic code="{@code}">
          <xsl:for-each select="key('code', @code)">
            <xsl:variable name="here" select="key('place', concat(@code, '|', ../address/country))"/>
            <xsl:if test="generate-id() = generate-id($here)">
              <country name="{../address/country}">
                <xsl:for-each select="$here">
                  <follower id="{../@id}"><xsl:value-of select="../name"/></follower>
                </xsl:for-each>
              </country>
            </xsl:if>
          </xsl:for-each>
        </topic>
      </xsl:for-each>
    </topics>
  </xsl:template>
</xsl:stylesheet>
