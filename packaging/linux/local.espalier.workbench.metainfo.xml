<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.espalier.workbench</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>Espalier</name>
  <summary>Draw rules between XML schemas and see the result</summary>
  <description>
    <p>
      Espalier is a workbench for XML data exchange. You draw the rules between a source schema and a target schema, and
      see at once the solution, the certain answers, and the tables and SQL behind them.
    </p>
    <p>A run gives a document that is valid against the target schema, or says which values clash and where they came from.</p>
  </description>
  <launchable type="desktop-id">espalier.desktop</launchable>
  <provides>
    <binary>espalier</binary>
    <binary>espalier-cli</binary>
    <mediatype>text/x-espalier-project</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
