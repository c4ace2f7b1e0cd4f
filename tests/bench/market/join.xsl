<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="sales" match="/market/sales/sale" use="@trader"/>
  <xsl:key name="lot" match="/market/hall/lot" use="@id"/>
  <xsl:template match="/market">
    <customers>
      <xsl:for-each select="traders/trader[key('sales', @id)]">
        <customer id="{@id}">
          <xsl:copy-of select="name"/>
          <xsl:for-each select="key('sales', @id)">
            <purchase>
              <xsl:copy-of select="key('lot', @lot)/title"/>
              <xsl:copy-of select="amount"/>
            </purchase>
          </xsl:for-each>
        </customer>
      </xsl:for-each>
    </customers>
  </xsl:template>
</xsl:stylesheet>
