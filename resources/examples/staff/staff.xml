<?xml version="1.0" encoding="UTF-8"?>
<staff>
  <member name="Marie Curie" unit="Physics" grade="A" salary="5200"/>
  <member name="Lise Meitner" unit="Physics" grade="A"/>
  <member name="Dorothy Hodgkin" unit="Chemistry" grade="B"/>
</staff>
