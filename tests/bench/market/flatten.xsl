<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/market">
    <offers>
      <xsl:for-each select="auctions/auction/offer">
        <offer auction="{../@id}" trader="{@trader}">
          <xsl:copy-of select="*"/>
          <xsl:copy-of select="../reserve"/>
        </offer>
      </xsl:for-each>
    </offers>
  </xsl:template>
</xsl:stylesheet>
