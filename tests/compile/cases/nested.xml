<!DOCTYPE part [
<!ELEMENT part (part*, name, size*)>
<!ELEMENT name (#PCDATA)> <!ATTLIST name lang CDATA "en">
<!ELEMENT size (#PCDATA)>
]>
<part><part><name lang="de">inner</name><size>1</size></part><name>outer</name><size>2</size><size>3</size></part>
