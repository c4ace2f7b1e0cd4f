<?xml version="1.0" encoding="UTF-8"?>
<teams>
  <team day="Monday" first="Ash" second="Birch"/>
  <team day="Tuesday" first="Cedar" second="Birch"/>
  <team day="Wednesday" first="Damson" second="Elm"/>
  <team day="Thursday" first="Fir" second="Elm"/>
  <team day="Friday" first="Birch" second="Fir"/>
</teams>
