<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE g:guide [
<!ENTITY keeper "Zoë">
]>
<?style print?>
<g:guide xmlns:g="urn:guide" xmlns:same="urn:guide" edition="2">
  <!-- Each kind of markup, and each role of a column, occurs here. -->
  <same:title>Pears on a wall</same:title>
  <g:tree height="007" id="t1"><g:note>Prune <g:em>hard</g:em> &amp; early, says Zoë.</g:note></g:tree>
  <g:tree id="t2" form="fan"/>
  <x:extra xmlns:x="urn:other" x:free="yes"><plain>text</plain></x:extra>
</g:guide>
