<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
                exclude-result-prefixes="xs" expand-text="yes">
  <xsl:template match="/freight">
    <manifest><xsl:apply-templates select="shipment"/></manifest>
  </xsl:template>
  <xsl:template match="shipment">
    <consignment ref="{@number}" service="{service}">
      <time>{sent}</time>
      <address>{receiver}, {street}</address>
      <xsl:for-each select="remark"><note>{.}</note></xsl:for-each>
      <xsl:for-each select="parcel">
        <item><goods>{content}</goods><count>{pieces}</count><weight>{xs:decimal(pieces) * xs:decimal(kilograms)}</weight></item>
      </xsl:for-each>
    </consignment>
  </xsl:template>
</xsl:stylesheet>
