<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="restructure.xsl"/>
  <xsl:key name="depot" match="depot" use="@code"/>
  <xsl:template match="/freight">
    <manifest>
      <xsl:for-each-group select="shipment" group-by="substring(sent, 1, 10), key('depot', @depot)/@town" composite="yes">
        <tour day="{current-grouping-key()[1]}" town="{current-grouping-key()[2]}">
          <xsl:apply-templates select="current-group()"/>
        </tour>
      </xsl:for-each-group>
    </manifest>
  </xsl:template>
</xsl:stylesheet>
