<?xml version="1.0" encoding="UTF-8"?>
<library>
  <book title="Good Omens">
    <year>1990</year>
    <author><name>Terry Pratchett</name></author>
    <author><name>Neil Gaiman</name></author>
  </book>
  <book title="Mort">
    <year>1987</year>
    <author><name>Terry Pratchett</name><country>England</country></author>
  </book>
  <book title="Flights">
    <author><name>Olga Tokarczuk</name><country>Poland</country></author>
  </book>
  <prize name="Carnegie Medal"><winner>Terry Pratchett</winner></prize>
  <prize name="Nobel Prize"><winner>Olga Tokarczuk</winner></prize>
</library>
