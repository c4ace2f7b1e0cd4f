<page xmlns="urn:example:page" xmlns:x="urn:example:links"><link x:to="home" xml:lang="en">Home</link></page>
