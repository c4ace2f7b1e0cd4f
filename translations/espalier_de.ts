<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de" sourcelanguage="en">
<context>
    <name>BrokenLinks</name>
    <message>
        <source>%1 is gone</source>
        <translation>%1 fehlt</translation>
    </message>
    <message>
        <source>%1 has no %2 any more. Del removes this connection.</source>
        <translation>%1 hat kein %2 mehr. Entf entfernt diese Verbindung.</translation>
    </message>
</context>
<context>
    <name>Engine</name>
    <message>
        <source>this end of the line must stay in its own tree</source>
        <translation>dieses Ende der Linie muss in seinem Baum bleiben</translation>
    </message>
    <message>
        <source>the rule %1 never fires: its matches drop from %2 to none at %3</source>
        <translation>die Regel %1 greift nie: ihre Treffer fallen bei %3 von %2 auf null</translation>
    </message>
    <message>
        <source>this could not be done: %1</source>
        <translation>das ließ sich nicht ausführen: %1</translation>
    </message>
    <message>
        <source>Move %1</source>
        <translation>%1 verschieben</translation>
    </message>
    <message>
        <source>Set how often %1 occurs</source>
        <translation>Festlegen, wie oft %1 vorkommt</translation>
    </message>
    <message>
        <source>Regroup %1</source>
        <translation>%1 umgruppieren</translation>
    </message>
    <message>
        <source>Make %1 a key</source>
        <translation>%1 zum Schlüssel machen</translation>
    </message>
    <message>
        <source>Remove the key %1</source>
        <translation>Schlüssel %1 entfernen</translation>
    </message>
    <message>
        <source>Set what %1 refers to</source>
        <translation>Festlegen, worauf %1 verweist</translation>
    </message>
    <message>
        <source>Add %1</source>
        <translation>%1 hinzufügen</translation>
    </message>
    <message>
        <source>Delete %1</source>
        <translation>%1 löschen</translation>
    </message>
    <message>
        <source>Use %1 again</source>
        <translation>%1 wiederverwenden</translation>
    </message>
    <message>
        <source>Describe %1</source>
        <translation>%1 beschreiben</translation>
    </message>
    <message>
        <source>Set the type of %1</source>
        <translation>Typ von %1 festlegen</translation>
    </message>
    <message>
        <source>List the values of %1</source>
        <translation>Werte von %1 aufzählen</translation>
    </message>
    <message>
        <source>%1 was changed by another program, so it stays as it is</source>
        <translation>%1 wurde von einem anderen Programm geändert und bleibt daher, wie es ist</translation>
    </message>
    <message>
        <source>%1 cannot be removed: %2</source>
        <translation>%1 lässt sich nicht entfernen: %2</translation>
    </message>
    <message>
        <source>the rule has changed; try again</source>
        <translation>die Regel hat sich geändert; noch einmal versuchen</translation>
    </message>
    <message>
        <source>optional</source>
        <translation>optional</translation>
    </message>
    <message>
        <source>required</source>
        <translation>erforderlich</translation>
    </message>
    <message>
        <source>any number</source>
        <translation>beliebig viele</translation>
    </message>
    <message>
        <source>%1 or more</source>
        <translation>%1 oder mehr</translation>
    </message>
    <message>
        <source>%1 to %2</source>
        <translation>%1 bis %2</translation>
    </message>
    <message>
        <source>one branch of a choice</source>
        <translation>ein Zweig einer Auswahl</translation>
    </message>
    <message>
        <source>type: %1</source>
        <translation>Typ: %1</translation>
    </message>
    <message>
        <source>namespace: %1</source>
        <translation>Namensraum: %1</translation>
    </message>
    <message>
        <source>invented anew each time the rule fires (a labelled null)</source>
        <translation>bei jeder Anwendung der Regel neu erfunden (ein benannter Nullwert)</translation>
    </message>
    <message>
        <source>the node %1</source>
        <translation>der Knoten %1</translation>
    </message>
    <message>
        <source>the value of %1</source>
        <translation>der Wert von %1</translation>
    </message>
    <message>
        <source>choose a source schema first</source>
        <translation>zuerst ein Quellschema wählen</translation>
    </message>
    <message>
        <source>choose a target schema first</source>
        <translation>zuerst ein Zielschema wählen</translation>
    </message>
    <message>
        <source>%1 has no %2</source>
        <translation>%1 hat kein %2</translation>
    </message>
    <message>
        <source>* stands for elements that the schema does not name; write their names in the text</source>
        <translation>* steht für Elemente, die das Schema nicht benennt; ihre Namen in den Text schreiben</translation>
    </message>
    <message>
        <source>there is no rule %1</source>
        <translation>es gibt keine Regel %1</translation>
    </message>
    <message>
        <source>mend the text first: line %1 has a syntax error</source>
        <translation>zuerst den Text berichtigen: Zeile %1 hat einen Syntaxfehler</translation>
    </message>
    <message>
        <source>it is so already</source>
        <translation>das ist bereits so</translation>
    </message>
    <message>
        <source>this is not UTF-8 text</source>
        <translation>das ist kein UTF-8-Text</translation>
    </message>
    <message>
        <source>write an expression</source>
        <translation>einen Ausdruck eingeben</translation>
    </message>
    <message>
        <source>%1 is not complete</source>
        <translation>%1 ist unvollständig</translation>
    </message>
    <message>
        <source>%1 closes a parenthesis that it has not opened</source>
        <translation>%1 schließt eine Klammer, die nicht geöffnet wurde</translation>
    </message>
    <message>
        <source>Joined where %1 equals %2, as the schema declares.</source>
        <translation>Verknüpft, wo %1 gleich %2 ist, wie das Schema es festlegt.</translation>
    </message>
    <message>
        <source>For now each %1 makes its own %2. To put them together with those of the rule %3, drag between the two source fields that must be equal.</source>
        <translation>Vorerst erzeugt jedes %1 ein eigenes %2. Um sie mit denen der Regel %3 zusammenzubringen, ziehen Sie zwischen den beiden Quellfeldern, die gleich sein müssen.</translation>
    </message>
    <message>
        <source>A second rule makes one %1 for each %2. To merge the results of both, choose Group by This on the fields that identify one.</source>
        <translation>Eine zweite Regel erzeugt ein %1 je %2. Um die Ergebnisse beider zusammenzuführen, wählen Sie „Danach gruppieren“ an den Feldern, die eines kennzeichnen.</translation>
    </message>
    <message>
        <source>Each %1 is now paired with the %1 whose %2 is its %3. A field that you connect a second time comes from that other %1.</source>
        <translation>Jedes %1 ist nun mit dem %1 gepaart, dessen %2 sein %3 ist. Ein Feld, das Sie ein zweites Mal verbinden, kommt aus diesem anderen %1.</translation>
    </message>
    <message>
        <source>drag to another source field to join the two</source>
        <translation>auf ein anderes Quellfeld ziehen, um beide zu verknüpfen</translation>
    </message>
    <message>
        <source>Only records with a partner remain. To keep the others too, choose Optional on the partner.</source>
        <translation>Nur Datensätze mit Partner bleiben. Um auch die anderen zu behalten, wählen Sie „Optional“ am Partner.</translation>
    </message>
    <message>
        <source>an invented value cannot be computed with: write new %1(…) alone</source>
        <translation>mit einem erfundenen Wert lässt sich nicht rechnen: new %1(…) allein schreiben</translation>
    </message>
    <message>
        <source>there is no function %1; did you mean %2?</source>
        <translation>es gibt keine Funktion %1; ist %2 gemeint?</translation>
    </message>
    <message>
        <source>there is no function %1</source>
        <translation>es gibt keine Funktion %1</translation>
    </message>
    <message>
        <source>write %1(%2)</source>
        <translation>%1(%2) schreiben</translation>
    </message>
    <message>
        <source>%1 occurs once, but %2 repeats. Unless all have the same value, filter them or choose Only the First on %2.</source>
        <translation>%1 kommt einmal vor, aber %2 wiederholt sich. Haben nicht alle denselben Wert, filtern Sie sie oder wählen Sie „Nur das erste“ an %2.</translation>
    </message>
    <message>
        <source>There is now one %1 for each %2. To take just one, choose Only the First on %2.</source>
        <translation>Es gibt nun ein %1 je %2. Um nur eines zu nehmen, wählen Sie „Nur das erste“ an %2.</translation>
    </message>
    <message>
        <source>%1 no longer comes from %2. To use both, choose Function on %1.</source>
        <translation>%1 kommt nicht mehr aus %2. Um beide zu verwenden, wählen Sie „Funktion“ an %1.</translation>
    </message>
    <message>
        <source>there is only one %1, so connect its fields</source>
        <translation>es gibt nur ein %1, also dessen Felder verbinden</translation>
    </message>
    <message>
        <source>the rules %1 and %2 read different records; give both targets a function such as new id($1), of a field that they have in common</source>
        <translation>die Regeln %1 und %2 lesen verschiedene Datensätze; beiden Zielen eine Funktion wie new id($1) eines gemeinsamen Feldes geben</translation>
    </message>
    <message>
        <source>%1 has no value of its own; choose one of its fields</source>
        <translation>%1 hat keinen eigenen Wert; eines seiner Felder wählen</translation>
    </message>
    <message>
        <source>$%1 stands for no source; $1 is the first one chosen, $2 the second</source>
        <translation>$%1 steht für keine Quelle; $1 ist die zuerst gewählte, $2 die zweite</translation>
    </message>
    <message>
        <source>join %1 and %2 first: drag between the two fields that must be equal</source>
        <translation>zuerst %1 und %2 verknüpfen: zwischen den beiden Feldern ziehen, die gleich sein müssen</translation>
    </message>
    <message>
        <source>drag to another target to give both the same value</source>
        <translation>auf ein anderes Ziel ziehen, um beiden denselben Wert zu geben</translation>
    </message>
    <message>
        <source>%1 and %2 both have a value; delete one of the two connections first</source>
        <translation>%1 und %2 haben beide einen Wert; zuerst eine der beiden Verbindungen löschen</translation>
    </message>
    <message>
        <source>the rules %1 and %2 order their siblings differently</source>
        <translation>die Regeln %1 und %2 ordnen ihre Geschwister verschieden</translation>
    </message>
    <message>
        <source>this text has a character that XML cannot hold</source>
        <translation>dieser Text enthält ein Zeichen, das XML nicht erlaubt</translation>
    </message>
    <message>
        <source>no rule uses %1 yet; connect it first</source>
        <translation>noch verwendet keine Regel %1; zuerst verbinden</translation>
    </message>
    <message>
        <source>%1 is not in an element that repeats, so there is nothing to group</source>
        <translation>%1 liegt in keinem Element, das sich wiederholt, also gibt es nichts zu gruppieren</translation>
    </message>
    <message>
        <source>a name starts with a letter, and has only letters, digits, - and _</source>
        <translation>ein Name beginnt mit einem Buchstaben und enthält nur Buchstaben, Ziffern, - und _</translation>
    </message>
    <message>
        <source>the name %1 is taken</source>
        <translation>der Name %1 ist vergeben</translation>
    </message>
    <message>
        <source>Connect %1 to %2</source>
        <translation>%1 mit %2 verbinden</translation>
    </message>
    <message>
        <source>Join %1 with %2</source>
        <translation>%1 mit %2 verknüpfen</translation>
    </message>
    <message>
        <source>Give %1 and %2 one value</source>
        <translation>%1 und %2 einen Wert geben</translation>
    </message>
    <message>
        <source>Filter by %1</source>
        <translation>Nach %1 filtern</translation>
    </message>
    <message>
        <source>%1 is always there</source>
        <translation>%1 ist immer vorhanden</translation>
    </message>
    <message>
        <source>Set %1 to a constant</source>
        <translation>%1 auf eine Konstante setzen</translation>
    </message>
    <message>
        <source>%1 is not a valid %2</source>
        <translation>%1 ist kein gültiger Wert für %2</translation>
    </message>
    <message>
        <source>Compute %1</source>
        <translation>%1 berechnen</translation>
    </message>
    <message>
        <source>Make %1 optional</source>
        <translation>%1 optional machen</translation>
    </message>
    <message>
        <source>Require %1</source>
        <translation>%1 verlangen</translation>
    </message>
    <message>
        <source>the root is always there</source>
        <translation>die Wurzel ist immer vorhanden</translation>
    </message>
    <message>
        <source>Take the first %1</source>
        <translation>Das erste %1 nehmen</translation>
    </message>
    <message>
        <source>Take each %1</source>
        <translation>Jedes %1 nehmen</translation>
    </message>
    <message>
        <source>there is only one %1</source>
        <translation>es gibt nur ein %1</translation>
    </message>
    <message>
        <source>Group by %1</source>
        <translation>Nach %1 gruppieren</translation>
    </message>
    <message>
        <source>Stop grouping by %1</source>
        <translation>Nicht mehr nach %1 gruppieren</translation>
    </message>
    <message>
        <source>Set what %1 depends on</source>
        <translation>Festlegen, wovon %1 abhängt</translation>
    </message>
    <message>
        <source>%1 cannot depend on itself</source>
        <translation>%1 kann nicht von sich selbst abhängen</translation>
    </message>
    <message>
        <source>%1 is not a field that occurs once in %2</source>
        <translation>%1 ist kein Feld, das in %2 einmal vorkommt</translation>
    </message>
    <message>
        <source>Add a rule</source>
        <translation>Regel hinzufügen</translation>
    </message>
    <message>
        <source>The next connection goes into this rule.</source>
        <translation>Die nächste Verbindung kommt in diese Regel.</translation>
    </message>
    <message>
        <source>Rename the rule %1</source>
        <translation>Regel %1 umbenennen</translation>
    </message>
    <message>
        <source>Delete the rule %1</source>
        <translation>Regel %1 löschen</translation>
    </message>
    <message>
        <source>Set the source</source>
        <translation>Quelle festlegen</translation>
    </message>
    <message>
        <source>Set the target</source>
        <translation>Ziel festlegen</translation>
    </message>
    <message>
        <source>Set the document</source>
        <translation>Dokument festlegen</translation>
    </message>
    <message>
        <source>Move the project</source>
        <translation>Projekt verschieben</translation>
    </message>
    <message>
        <source>Rename %1 to %2</source>
        <translation>%1 in %2 umbenennen</translation>
    </message>
    <message>
        <source>%1 is not a valid name</source>
        <translation>%1 ist kein gültiger Name</translation>
    </message>
    <message>
        <source>the schema has no %1</source>
        <translation>das Schema hat kein %1</translation>
    </message>
    <message>
        <source>the text has changed, and this connection is no longer there</source>
        <translation>der Text hat sich geändert, und diese Verbindung gibt es nicht mehr</translation>
    </message>
    <message>
        <source>$%1 is used in the rule; delete what uses it first</source>
        <translation>$%1 wird in der Regel verwendet; zuerst löschen, was es verwendet</translation>
    </message>
    <message>
        <source>Each %1 with the same values now counts once.</source>
        <translation>Jedes %1 mit denselben Werten zählt nun einmal.</translation>
    </message>
    <message>
        <source>Delete a connection</source>
        <translation>Verbindung löschen</translation>
    </message>
    <message>
        <source>Move a connection to %1</source>
        <translation>Verbindung nach %1 verlegen</translation>
    </message>
    <message>
        <source>drop the end of the connection on another node</source>
        <translation>das Ende der Verbindung auf einem anderen Knoten ablegen</translation>
    </message>
    <message>
        <source>write the name of an element, an @attribute, or * for any element</source>
        <translation>den Namen eines Elements, ein @Attribut oder * für jedes Element eingeben</translation>
    </message>
    <message>
        <source>nothing is under or after the attribute %1</source>
        <translation>unter oder nach dem Attribut %1 steht nichts</translation>
    </message>
    <message>
        <source>attributes have no order</source>
        <translation>Attribute haben keine Reihenfolge</translation>
    </message>
    <message>
        <source>the root has no siblings</source>
        <translation>die Wurzel hat keine Geschwister</translation>
    </message>
    <message>
        <source>one node is in the source and the other in the target</source>
        <translation>ein Knoten liegt in der Quelle, der andere im Ziel</translation>
    </message>
    <message>
        <source>a pattern needs its first node; change its label instead</source>
        <translation>ein Muster braucht seinen ersten Knoten; stattdessen dessen Bezeichnung ändern</translation>
    </message>
    <message>
        <source>Nothing gives $%1 a value now, so that of %2 is invented.</source>
        <translation>Nichts gibt $%1 mehr einen Wert, daher wird der von %2 erfunden.</translation>
    </message>
    <message>
        <source>choose a node of the rule</source>
        <translation>einen Knoten der Regel wählen</translation>
    </message>
    <message>
        <source>Delete a node</source>
        <translation>Knoten löschen</translation>
    </message>
    <message>
        <source>Set the label %1</source>
        <translation>Bezeichnung %1 setzen</translation>
    </message>
    <message>
        <source>an attribute belongs to an element, and has neither children nor siblings</source>
        <translation>ein Attribut gehört zu einem Element und hat weder Kinder noch Geschwister</translation>
    </message>
    <message>
        <source>Set a value</source>
        <translation>Wert setzen</translation>
    </message>
    <message>
        <source>write a $variable, a &quot;string&quot; or a function call</source>
        <translation>eine $Variable, eine &quot;Zeichenkette&quot; oder einen Funktionsaufruf eingeben</translation>
    </message>
    <message>
        <source>Add a variable</source>
        <translation>Variable hinzufügen</translation>
    </message>
    <message>
        <source>Name a node</source>
        <translation>Knoten benennen</translation>
    </message>
    <message>
        <source>Make a node optional</source>
        <translation>Knoten optional machen</translation>
    </message>
    <message>
        <source>Require a node</source>
        <translation>Knoten verlangen</translation>
    </message>
    <message>
        <source>Draw an edge</source>
        <translation>Kante ziehen</translation>
    </message>
    <message>
        <source>%1 cannot come both before and after %2</source>
        <translation>%1 kann nicht zugleich vor und nach %2 stehen</translation>
    </message>
    <message>
        <source>Change an edge</source>
        <translation>Kante ändern</translation>
    </message>
    <message>
        <source>drag from one node to the other to draw this edge</source>
        <translation>für diese Kante von einem Knoten zum anderen ziehen</translation>
    </message>
    <message>
        <source>Delete an edge</source>
        <translation>Kante löschen</translation>
    </message>
    <message>
        <source>Share a node</source>
        <translation>Knoten gemeinsam nutzen</translation>
    </message>
    <message>
        <source>one node cannot be both %1 and %2</source>
        <translation>ein Knoten kann nicht zugleich %1 und %2 sein</translation>
    </message>
    <message>
        <source>a node cannot be under or after itself</source>
        <translation>ein Knoten kann nicht unter oder nach sich selbst stehen</translation>
    </message>
    <message>
        <source>Make two values equal</source>
        <translation>Zwei Werte gleichsetzen</translation>
    </message>
    <message>
        <source>Make two values differ</source>
        <translation>Zwei Werte verschieden machen</translation>
    </message>
    <message>
        <source>both are %1; delete that equality first</source>
        <translation>beide sind %1; zuerst diese Gleichheit löschen</translation>
    </message>
    <message>
        <source>Delete an equality</source>
        <translation>Gleichheit löschen</translation>
    </message>
    <message>
        <source>Add a condition</source>
        <translation>Bedingung hinzufügen</translation>
    </message>
    <message>
        <source>Change an expression</source>
        <translation>Ausdruck ändern</translation>
    </message>
    <message>
        <source>Delete an expression</source>
        <translation>Ausdruck löschen</translation>
    </message>
    <message>
        <source>the names mean the same</source>
        <translation>die Namen bedeuten dasselbe</translation>
    </message>
    <message>
        <source>the names are alike</source>
        <translation>die Namen ähneln sich</translation>
    </message>
    <message>
        <source>Accept suggested connections</source>
        <translation>Vorgeschlagene Verbindungen annehmen</translation>
    </message>
    <message>
        <source>Suggestions that could not be connected: %1.</source>
        <translation>Vorschläge, die sich nicht verbinden ließen: %1.</translation>
    </message>
    <message>
        <source>cannot read this file: %1</source>
        <translation>diese Datei lässt sich nicht lesen: %1</translation>
    </message>
    <message>
        <source>check the path and the file&apos;s permissions</source>
        <translation>Pfad und Zugriffsrechte der Datei prüfen</translation>
    </message>
    <message>
        <source>save the file as UTF-8</source>
        <translation>die Datei als UTF-8 speichern</translation>
    </message>
    <message>
        <source>the gzip data is damaged or cut off</source>
        <translation>die gzip-Daten sind beschädigt oder abgeschnitten</translation>
    </message>
    <message>
        <source>copy or compress the file again</source>
        <translation>die Datei neu kopieren oder komprimieren</translation>
    </message>
    <message>
        <source>the file&apos;s encoding is not UTF-8; it may be a Windows or other legacy code page</source>
        <translation>die Datei ist nicht in UTF-8 kodiert; vielleicht in einer Windows- oder anderen alten Codepage</translation>
    </message>
    <message>
        <source>cannot write this file: %1</source>
        <translation>diese Datei lässt sich nicht schreiben: %1</translation>
    </message>
    <message>
        <source>check the folder, its permissions and the free space</source>
        <translation>Ordner, Zugriffsrechte und freien Platz prüfen</translation>
    </message>
    <message>
        <source>this file is an input, and the result would overwrite it</source>
        <translation>diese Datei ist eine Eingabe, und das Ergebnis würde sie überschreiben</translation>
    </message>
    <message>
        <source>write to another file</source>
        <translation>in eine andere Datei schreiben</translation>
    </message>
    <message>
        <source>write it as XPath&apos;s matches() and replace() take it</source>
        <translation>so schreiben, wie matches() und replace() in XPath es erwarten</translation>
    </message>
    <message>
        <source>%1 are not regular expression flags, which are s, m, i, x and q</source>
        <translation>%1 sind keine Schalter für reguläre Ausdrücke; das sind s, m, i, x und q</translation>
    </message>
    <message>
        <source>the replacement %1 has a $ or \ that needs a \ before it</source>
        <translation>die Ersetzung %1 enthält ein $ oder \, vor dem ein \ stehen muss</translation>
    </message>
    <message>
        <source>replace() cannot use a regular expression that matches the empty string</source>
        <translation>replace() kann keinen regulären Ausdruck verwenden, der auf die leere Zeichenkette passt</translation>
    </message>
    <message>
        <source>tokenize() cannot use a regular expression that matches the empty string</source>
        <translation>tokenize() kann keinen regulären Ausdruck verwenden, der auf die leere Zeichenkette passt</translation>
    </message>
    <message>
        <source>Whether a value is missing.</source>
        <translation>Ob ein Wert fehlt.</translation>
    </message>
    <message>
        <source>The first value that is not missing.</source>
        <translation>Der erste Wert, der nicht fehlt.</translation>
    </message>
    <message>
        <source>One value if the condition holds, and else the other.</source>
        <translation>Der eine Wert, wenn die Bedingung gilt, sonst der andere.</translation>
    </message>
    <message>
        <source>SOURCE_DATE_EPOCH is %1, which is no time</source>
        <translation>SOURCE_DATE_EPOCH ist %1, und das ist kein Zeitpunkt</translation>
    </message>
    <message>
        <source>set it to the number of seconds since 1970, or unset it</source>
        <translation>die Variable auf die Zahl der Sekunden seit 1970 setzen oder sie entfernen</translation>
    </message>
    <message>
        <source>%1 is no normal form of Unicode</source>
        <translation>%1 ist keine Normalform von Unicode</translation>
    </message>
    <message>
        <source>write &quot;NFC&quot;, &quot;NFD&quot;, &quot;NFKC&quot; or &quot;NFKD&quot;</source>
        <translation>&quot;NFC&quot;, &quot;NFD&quot;, &quot;NFKC&quot; oder &quot;NFKD&quot; schreiben</translation>
    </message>
    <message>
        <source>The texts, one after the other.</source>
        <translation>Die Texte, einer nach dem anderen.</translation>
    </message>
    <message>
        <source>The text in capitals.</source>
        <translation>Der Text in Großbuchstaben.</translation>
    </message>
    <message>
        <source>The text in small letters.</source>
        <translation>Der Text in Kleinbuchstaben.</translation>
    </message>
    <message>
        <source>The text without white space at its ends, and with single spaces inside.</source>
        <translation>Der Text ohne Leerraum an den Enden und mit einfachen Leerzeichen im Inneren.</translation>
    </message>
    <message>
        <source>The text in a normal form of Unicode: NFC, unless NFD, NFKC or NFKD is named.</source>
        <translation>Der Text in einer Normalform von Unicode: NFC, sofern nicht NFD, NFKC oder NFKD genannt ist.</translation>
    </message>
    <message>
        <source>The number of characters in the text.</source>
        <translation>Die Zahl der Zeichen im Text.</translation>
    </message>
    <message>
        <source>The characters from a position on. The first has position 1.</source>
        <translation>Die Zeichen ab einer Position. Das erste hat die Position 1.</translation>
    </message>
    <message>
        <source>What stands before the part&apos;s first occurrence, or empty text.</source>
        <translation>Was vor dem ersten Vorkommen des Teils steht, oder leerer Text.</translation>
    </message>
    <message>
        <source>What stands after the part&apos;s first occurrence, or empty text.</source>
        <translation>Was nach dem ersten Vorkommen des Teils steht, oder leerer Text.</translation>
    </message>
    <message>
        <source>Whether the part occurs in the text.</source>
        <translation>Ob der Teil im Text vorkommt.</translation>
    </message>
    <message>
        <source>Whether the text starts with the part.</source>
        <translation>Ob der Text mit dem Teil beginnt.</translation>
    </message>
    <message>
        <source>Whether the text ends with the part.</source>
        <translation>Ob der Text mit dem Teil endet.</translation>
    </message>
    <message>
        <source>Whether the regular expression matches somewhere in the text.</source>
        <translation>Ob der reguläre Ausdruck irgendwo im Text passt.</translation>
    </message>
    <message>
        <source>The text with each match of the regular expression replaced. $1 is its first group.</source>
        <translation>Der Text, in dem jeder Treffer des regulären Ausdrucks ersetzt ist. $1 ist dessen erste Gruppe.</translation>
    </message>
    <message>
        <source>The text with each character of one list replaced by that of the other, or dropped.</source>
        <translation>Der Text, in dem jedes Zeichen der einen Liste durch das der anderen ersetzt ist oder entfällt.</translation>
    </message>
    <message>
        <source>The text escaped for use as one part of a URI.</source>
        <translation>Der Text, maskiert als ein Teil eines URI.</translation>
    </message>
    <message>
        <source>%1 is no decimal mark</source>
        <translation>%1 ist kein Dezimalzeichen</translation>
    </message>
    <message>
        <source>write &quot;.&quot; or &quot;,&quot;, whichever stands before the fraction</source>
        <translation>&quot;.&quot; oder &quot;,&quot; schreiben, je nachdem, was vor den Nachkommastellen steht</translation>
    </message>
    <message>
        <source>The number that the text spells.</source>
        <translation>Die Zahl, die der Text darstellt.</translation>
    </message>
    <message>
        <source>The number without its sign.</source>
        <translation>Die Zahl ohne ihr Vorzeichen.</translation>
    </message>
    <message>
        <source>The number rounded down to a whole one.</source>
        <translation>Die Zahl, auf eine ganze abgerundet.</translation>
    </message>
    <message>
        <source>The number rounded up to a whole one.</source>
        <translation>Die Zahl, auf eine ganze aufgerundet.</translation>
    </message>
    <message>
        <source>The number rounded to so many decimal places. A half goes up.</source>
        <translation>Die Zahl, auf so viele Nachkommastellen gerundet. Eine Hälfte wird aufgerundet.</translation>
    </message>
    <message>
        <source>The number rounded to so many decimal places. A half goes to the even digit.</source>
        <translation>Die Zahl, auf so viele Nachkommastellen gerundet. Eine Hälfte wird zur geraden Ziffer gerundet.</translation>
    </message>
    <message>
        <source>The number written as the picture shows: 0 is a digit, and # one that may be left out.</source>
        <translation>Die Zahl, geschrieben nach dem Format: 0 ist eine Ziffer und # eine, die entfallen darf.</translation>
    </message>
    <message>
        <source>The number in a text that has this decimal mark, and perhaps marks between thousands.</source>
        <translation>Die Zahl in einem Text mit diesem Dezimalzeichen und womöglich mit Tausendertrennzeichen.</translation>
    </message>
    <message>
        <source>%1 is no picture of a number</source>
        <translation>%1 ist kein Zahlenformat</translation>
    </message>
    <message>
        <source>put each comma between two digit signs, as in #,##0.00</source>
        <translation>jedes Komma zwischen zwei Ziffernzeichen setzen, wie in #,##0.00</translation>
    </message>
    <message>
        <source>put other text before or after the digit signs, and use one point at most</source>
        <translation>anderen Text vor oder hinter die Ziffernzeichen setzen und höchstens einen Punkt verwenden</translation>
    </message>
    <message>
        <source>put each 0 nearer to the point than any #, as in ##0.0##</source>
        <translation>jede 0 näher an den Punkt setzen als jedes #, wie in ##0.0##</translation>
    </message>
    <message>
        <source>give it a digit sign, 0 or #, and one on each side of a semicolon</source>
        <translation>ein Ziffernzeichen angeben, 0 oder #, und bei einem Semikolon auf jeder Seite eines</translation>
    </message>
    <message>
        <source>write only 0 in the exponent, as in 0.0e00</source>
        <translation>im Exponenten nur 0 schreiben, wie in 0.0e00</translation>
    </message>
    <message>
        <source>keep only one percent sign, per-mille sign or exponent</source>
        <translation>nur ein Prozentzeichen, ein Promillezeichen oder einen Exponenten behalten</translation>
    </message>
    <message>
        <source>keep one semicolon, before the picture for negative numbers</source>
        <translation>ein Semikolon behalten, vor dem Format für negative Zahlen</translation>
    </message>
    <message>
        <source>start %1 with one of Y M D d F W w E H h P m s f Z z</source>
        <translation>%1 mit einem von Y M D d F W w E H h P m s f Z z beginnen</translation>
    </message>
    <message>
        <source>write %1 as one of [Z], [Z0], [Z0000], [Z00:00t] and [ZZ]</source>
        <translation>%1 als [Z], [Z0], [Z0000], [Z00:00t] oder [ZZ] schreiben</translation>
    </message>
    <message>
        <source>give %1 a least and a greatest width from 1 to 99, as in [MNn,3-3] or [MNn,*-3]</source>
        <translation>%1 eine kleinste und eine größte Breite von 1 bis 99 geben, wie in [MNn,3-3] oder [MNn,*-3]</translation>
    </message>
    <message>
        <source>give %1 a form that it can have, as in [D01], [D1o], [MNn], [MI], [Dw], [PN] or [f001]</source>
        <translation>%1 eine Form geben, die dafür möglich ist, wie in [D01], [D1o], [MNn], [MI], [Dw], [PN] oder [f001]</translation>
    </message>
    <message>
        <source>close each [ with a ], and write [[ and ]] for the brackets themselves</source>
        <translation>jede [ mit einer ] schließen und für die Klammern selbst [[ und ]] schreiben</translation>
    </message>
    <message>
        <source>the picture %1 cannot be used here</source>
        <translation>das Format %1 lässt sich hier nicht verwenden</translation>
    </message>
    <message>
        <source>leave out %1, which cannot be read</source>
        <translation>%1 weglassen, denn es lässt sich nicht lesen</translation>
    </message>
    <message>
        <source>write %1 with digits or a name, as only those can be read</source>
        <translation>%1 mit Ziffern oder als Namen schreiben, denn nur diese lassen sich lesen</translation>
    </message>
    <message>
        <source>write %1 as [Y0001] or [Y01]</source>
        <translation>%1 als [Y0001] oder [Y01] schreiben</translation>
    </message>
    <message>
        <source>give it a year, a month and a day, as in [D].[M].[Y]</source>
        <translation>ein Jahr, einen Monat und einen Tag angeben, wie in [D].[M].[Y]</translation>
    </message>
    <message>
        <source>add [P] for a.m. and p.m., or write [H] for hours up to 23</source>
        <translation>[P] für a.m. und p.m. ergänzen oder [H] für Stunden bis 23 schreiben</translation>
    </message>
    <message>
        <source>leave out %1, or call format-dateTime</source>
        <translation>%1 weglassen oder format-dateTime aufrufen</translation>
    </message>
    <message>
        <source>The date written as the picture shows: [Y] is its year, [M] its month and [D] its day.</source>
        <translation>Das Datum, geschrieben nach dem Format: [Y] ist sein Jahr, [M] sein Monat und [D] sein Tag.</translation>
    </message>
    <message>
        <source>The date and time written as the picture shows, in their own time zone.</source>
        <translation>Datum und Uhrzeit, geschrieben nach dem Format, in ihrer eigenen Zeitzone.</translation>
    </message>
    <message>
        <source>The time written as the picture shows: [H] is its hour, [m] its minute and [s] its second.</source>
        <translation>Die Uhrzeit, geschrieben nach dem Format: [H] ist ihre Stunde, [m] ihre Minute und [s] ihre Sekunde.</translation>
    </message>
    <message>
        <source>The date in a text that is written as the picture shows.</source>
        <translation>Das Datum in einem Text, der nach dem Format geschrieben ist.</translation>
    </message>
    <message>
        <source>The date and time in a text that is written as the picture shows.</source>
        <translation>Datum und Uhrzeit in einem Text, der nach dem Format geschrieben ist.</translation>
    </message>
    <message>
        <source>The year of the date.</source>
        <translation>Das Jahr des Datums.</translation>
    </message>
    <message>
        <source>The month of the date, from 1 to 12.</source>
        <translation>Der Monat des Datums, von 1 bis 12.</translation>
    </message>
    <message>
        <source>The day of the date, from 1 to 31.</source>
        <translation>Der Tag des Datums, von 1 bis 31.</translation>
    </message>
    <message>
        <source>The date so many days later, or earlier for a negative number.</source>
        <translation>Das Datum so viele Tage später, bei einer negativen Zahl früher.</translation>
    </message>
    <message>
        <source>The date of the run, with its time zone.</source>
        <translation>Das Datum des Laufs, mit seiner Zeitzone.</translation>
    </message>
    <message>
        <source>The date and time of the run, with its time zone.</source>
        <translation>Datum und Uhrzeit des Laufs, mit seiner Zeitzone.</translation>
    </message>
    <message>
        <source>The number of members.</source>
        <translation>Die Zahl der Glieder.</translation>
    </message>
    <message>
        <source>Whether there is any member.</source>
        <translation>Ob es ein Glied gibt.</translation>
    </message>
    <message>
        <source>The sum of the members, or 0 if there are none.</source>
        <translation>Die Summe der Glieder, oder 0, wenn es keine gibt.</translation>
    </message>
    <message>
        <source>The mean of the members.</source>
        <translation>Der Mittelwert der Glieder.</translation>
    </message>
    <message>
        <source>The least number, or the earliest date.</source>
        <translation>Die kleinste Zahl oder das früheste Datum.</translation>
    </message>
    <message>
        <source>The greatest number, or the latest date.</source>
        <translation>Die größte Zahl oder das späteste Datum.</translation>
    </message>
    <message>
        <source>The members as one text, with the separator between them.</source>
        <translation>Die Glieder als ein Text, mit dem Trennzeichen dazwischen.</translation>
    </message>
    <message>
        <source>The first member.</source>
        <translation>Das erste Glied.</translation>
    </message>
    <message>
        <source>The last member.</source>
        <translation>Das letzte Glied.</translation>
    </message>
    <message>
        <source>The pieces of the text between white space, or between matches of the regular expression.</source>
        <translation>Die Stücke des Textes zwischen Leerraum oder zwischen Treffern des regulären Ausdrucks.</translation>
    </message>
    <message>
        <source>The members without those that equal an earlier one.</source>
        <translation>Die Glieder ohne jene, die einem früheren gleichen.</translation>
    </message>
    <message>
        <source>The number of this round of the innermost loop, from 1.</source>
        <translation>Die Nummer dieses Durchlaufs der innersten Schleife, ab 1.</translation>
    </message>
    <message>
        <source>The name of the node, without its prefix.</source>
        <translation>Der Name des Knotens, ohne sein Präfix.</translation>
    </message>
    <message>
        <source>the limit &quot;%1&quot; of %2 was passed</source>
        <translation>die Grenze „%1“ von %2 wurde überschritten</translation>
    </message>
    <message>
        <source>split the input into smaller parts; the manual lists all limits</source>
        <translation>die Eingabe in kleinere Teile zerlegen; das Handbuch nennt alle Grenzen</translation>
    </message>
    <message>
        <source>cannot write a temporary file: %1</source>
        <translation>eine temporäre Datei lässt sich nicht schreiben: %1</translation>
    </message>
    <message>
        <source>free some disk space, or set TMPDIR to a folder that has some</source>
        <translation>Speicherplatz freigeben oder TMPDIR auf einen Ordner mit freiem Platz setzen</translation>
    </message>
    <message>
        <source>Graphviz could not lay the diagram out</source>
        <translation>Graphviz konnte das Diagramm nicht anordnen</translation>
    </message>
    <message>
        <source>check that its &quot;dot&quot; layout is installed</source>
        <translation>prüfen, ob sein Layout „dot“ installiert ist</translation>
    </message>
    <message>
        <source>this followed a choice that the schema left open; a rule that settles it may help</source>
        <translation>das folgte aus einer Wahl, die das Schema offen ließ; eine Regel, die sie festlegt, kann helfen</translation>
    </message>
    <message>
        <source>%1 and %2 would both have the value %3, which must identify one node</source>
        <translation>%1 und %2 hätten beide den Wert %3, der genau einen Knoten kennzeichnen muss</translation>
    </message>
    <message>
        <source>make the values differ, for example with concat and a prefix</source>
        <translation>die Werte verschieden machen, etwa mit concat und einem Präfix</translation>
    </message>
    <message>
        <source>%1 refers to %2, which no node has, and the schema has no single place to add one</source>
        <translation>%1 verweist auf %2, das kein Knoten hat, und das Schema hat keine eindeutige Stelle für einen neuen</translation>
    </message>
    <message>
        <source>%1 refers to %2, which several inner scopes of the key have</source>
        <translation>%1 verweist auf %2, das in mehreren inneren Geltungsbereichen des Schlüssels vorkommt</translation>
    </message>
    <message>
        <source>add a rule that makes the node, or leave the reference out</source>
        <translation>eine Regel hinzufügen, die den Knoten erzeugt, oder den Verweis weglassen</translation>
    </message>
    <message>
        <source>%1 would have the token %2, but a token is not empty and has no spaces</source>
        <translation>%1 hätte das Token %2, aber ein Token ist nicht leer und enthält keine Leerzeichen</translation>
    </message>
    <message>
        <source>take the source apart with &quot;has&quot; too, or use =</source>
        <translation>auch die Quelle mit &quot;has&quot; zerlegen oder = verwenden</translation>
    </message>
    <message>
        <source>%1 is %2, but must have the token %3</source>
        <translation>%1 ist %2, muss aber das Token %3 enthalten</translation>
    </message>
    <message>
        <source>give all its tokens with &quot;has&quot;</source>
        <translation>alle seine Token mit &quot;has&quot; angeben</translation>
    </message>
    <message>
        <source>%1 has no known value, and no placeholder of its type %2 was found that fits</source>
        <translation>%1 hat keinen bekannten Wert, und es fand sich kein passender Platzhalter seines Typs %2</translation>
    </message>
    <message>
        <source>give it a value in a rule</source>
        <translation>ihm in einer Regel einen Wert geben</translation>
    </message>
    <message>
        <source>the nodes that the schema requires under %1 keep being merged by its keys</source>
        <translation>die Knoten, die das Schema unter %1 verlangt, werden von seinen Schlüsseln immer wieder zusammengeführt</translation>
    </message>
    <message>
        <source>give those nodes in a rule</source>
        <translation>diese Knoten in einer Regel angeben</translation>
    </message>
    <message>
        <source>%1 would be both %2 and %3</source>
        <translation>%1 wäre zugleich %2 und %3</translation>
    </message>
    <message>
        <source>keep one of them with a where, or map them to a node that can repeat</source>
        <translation>mit where einen davon behalten oder sie auf einen Knoten abbilden, der sich wiederholen darf</translation>
    </message>
    <message>
        <source>mend the source, keep one of them with a where, or change the constraint</source>
        <translation>die Quelle berichtigen, mit where einen davon behalten oder die Bedingung ändern</translation>
    </message>
    <message>
        <source>%1 would be %2, but the schema fixes it as %3</source>
        <translation>%1 wäre %2, aber das Schema legt es auf %3 fest</translation>
    </message>
    <message>
        <source>leave it out of the rule</source>
        <translation>es aus der Regel weglassen</translation>
    </message>
    <message>
        <source>%1 would be %2, which is not a valid %3</source>
        <translation>%1 wäre %2, und das ist kein gültiger Wert für %3</translation>
    </message>
    <message>
        <source>convert the value with a let, or filter it out with a where</source>
        <translation>den Wert mit let umwandeln oder mit where ausfiltern</translation>
    </message>
    <message>
        <source>the schema declares it here</source>
        <translation>das Schema deklariert es hier</translation>
    </message>
    <message>
        <source>%1 cannot have the type %2</source>
        <translation>%1 kann nicht den Typ %2 haben</translation>
    </message>
    <message>
        <source>name a concrete type that is derived from its own</source>
        <translation>einen konkreten Typ nennen, der von seinem abgeleitet ist</translation>
    </message>
    <message>
        <source>%1 can never be valid, as its content %2 has no finite instance</source>
        <translation>%1 kann nie gültig sein, denn sein Inhalt %2 hat keine endliche Ausprägung</translation>
    </message>
    <message>
        <source>mend the schema</source>
        <translation>das Schema berichtigen</translation>
    </message>
    <message>
        <source>%1 would hold %2, more than its content %3 allows, and nodes are merged only by keys</source>
        <translation>%1 enthielte %2, mehr als sein Inhalt %3 erlaubt, und Knoten werden nur durch Schlüssel zusammengeführt</translation>
    </message>
    <message>
        <source>add a key that says which of them are one</source>
        <translation>einen Schlüssel hinzufügen, der sagt, welche davon eins sind</translation>
    </message>
    <message>
        <source>%1 would hold %2, which its content %3 does not allow</source>
        <translation>%1 enthielte %2, was sein Inhalt %3 nicht erlaubt</translation>
    </message>
    <message>
        <source>keep some of them out with a where</source>
        <translation>einige davon mit where ausschließen</translation>
    </message>
    <message>
        <source>%1 comes from %2</source>
        <translation>%1 kommt aus %2</translation>
    </message>
    <message>
        <source>%1 comes from here, through rule %2</source>
        <translation>%1 kommt von hier, durch die Regel %2</translation>
    </message>
    <message>
        <source>the schema has room for only one %1</source>
        <translation>das Schema hat nur Platz für ein %1</translation>
    </message>
    <message>
        <source>this follows from %1</source>
        <translation>das folgt aus: %1</translation>
    </message>
    <message>
        <source>undecided: the only result that was found breaks the target schema</source>
        <translation>unentschieden: das einzige gefundene Ergebnis verletzt das Zielschema</translation>
    </message>
    <message>
        <source>give the nodes that this speaks of in a rule</source>
        <translation>die hier genannten Knoten in einer Regel angeben</translation>
    </message>
    <message>
        <source>it uses *, //, a position or the order of siblings</source>
        <translation>sie verwendet *, //, eine Position oder die Reihenfolge von Geschwistern</translation>
    </message>
    <message>
        <source>it has a condition other than equality</source>
        <translation>sie hat eine andere Bedingung als Gleichheit</translation>
    </message>
    <message>
        <source>the schema left a choice that no rule settled</source>
        <translation>das Schema ließ eine Wahl, die keine Regel festlegt</translation>
    </message>
    <message>
        <source>each answer to %1 is certain, but some may be absent</source>
        <translation>jede Antwort auf %1 ist sicher, aber es können welche fehlen</translation>
    </message>
    <message>
        <source>%1 would have the attribute %2 twice, as %3 and as %4</source>
        <translation>%1 hätte das Attribut %2 zweimal, als %3 und als %4</translation>
    </message>
    <message>
        <source>return an element instead</source>
        <translation>stattdessen ein Element zurückgeben</translation>
    </message>
    <message>
        <source>rule %1 is a cross product: it tries about %2 million combinations of nodes that nothing joins</source>
        <translation>die Regel %1 ist ein Kreuzprodukt: sie prüft etwa %2 Millionen Kombinationen von Knoten, die nichts verknüpft</translation>
    </message>
    <message>
        <source>use one variable in both parts to join them, or write a rule for each part</source>
        <translation>in beiden Teilen dieselbe Variable verwenden oder für jeden Teil eine Regel schreiben</translation>
    </message>
    <message>
        <source>the schema</source>
        <translation>das Schema</translation>
    </message>
    <message>
        <source>%1 holds no text, so it has no value to compare</source>
        <translation>%1 enthält keinen Text, hat also keinen Wert zum Vergleichen</translation>
    </message>
    <message>
        <source>name one of its children or attributes</source>
        <translation>eines seiner Kinder oder Attribute nennen</translation>
    </message>
    <message>
        <source>the value dependency %1</source>
        <translation>die Wertabhängigkeit %1</translation>
    </message>
    <message>
        <source>the key reference %1</source>
        <translation>der Schlüsselverweis %1</translation>
    </message>
    <message>
        <source>the key %1</source>
        <translation>der Schlüssel %1</translation>
    </message>
    <message>
        <source>the rule that an IDREF names an ID</source>
        <translation>die Regel, dass ein IDREF eine ID nennt</translation>
    </message>
    <message>
        <source>the rule that an ID names one element</source>
        <translation>die Regel, dass eine ID genau ein Element nennt</translation>
    </message>
    <message>
        <source>%1 holds no text, so a rule cannot give it a value</source>
        <translation>%1 enthält keinen Text, also kann eine Regel ihm keinen Wert geben</translation>
    </message>
    <message>
        <source>give the value to one of its children or attributes</source>
        <translation>den Wert einem seiner Kinder oder Attribute geben</translation>
    </message>
    <message>
        <source>the value of %1 is all the text under it, so giving it child elements too is not supported</source>
        <translation>der Wert von %1 ist der ganze Text darunter, daher sind zusätzliche Kindelemente nicht möglich</translation>
    </message>
    <message>
        <source>give it either the text or the elements</source>
        <translation>ihm entweder den Text oder die Elemente geben</translation>
    </message>
    <message>
        <source>%1 gets tokens with &quot;has&quot;, so giving it an invented value as a whole is not supported</source>
        <translation>%1 erhält Token mit &quot;has&quot;, daher ist ein erfundener Wert als Ganzes nicht möglich</translation>
    </message>
    <message>
        <source>write &quot;has&quot; here too</source>
        <translation>auch hier &quot;has&quot; schreiben</translation>
    </message>
    <message>
        <source>line %1 already has %2</source>
        <translation>Zeile %1 enthält bereits %2</translation>
    </message>
    <message>
        <source>give one of them another name</source>
        <translation>einem der beiden einen anderen Namen geben</translation>
    </message>
    <message>
        <source>a where after to holds only = and !=, joined by and</source>
        <translation>ein where nach to enthält nur = und !=, verbunden durch and</translation>
    </message>
    <message>
        <source>for a condition on the source, move it before the to</source>
        <translation>eine Bedingung an die Quelle vor das to stellen</translation>
    </message>
    <message>
        <source>$%1 names a node, not a value</source>
        <translation>$%1 benennt einen Knoten, keinen Wert</translation>
    </message>
    <message>
        <source>give the value a variable of its own</source>
        <translation>dem Wert eine eigene Variable geben</translation>
    </message>
    <message>
        <source>// is not supported in a key or a dependency</source>
        <translation>// ist in einem Schlüssel oder einer Abhängigkeit nicht möglich</translation>
    </message>
    <message>
        <source>name each step down to %1</source>
        <translation>jeden Schritt bis %1 nennen</translation>
    </message>
    <message>
        <source>sibling order is not supported in a key or a dependency</source>
        <translation>eine Reihenfolge von Geschwistern ist in einem Schlüssel oder einer Abhängigkeit nicht möglich</translation>
    </message>
    <message>
        <source>name the node as a child of its parent</source>
        <translation>den Knoten als Kind seines Elternknotens nennen</translation>
    </message>
    <message>
        <source>* is not supported in a key or a dependency</source>
        <translation>* ist in einem Schlüssel oder einer Abhängigkeit nicht möglich</translation>
    </message>
    <message>
        <source>name the element</source>
        <translation>das Element nennen</translation>
    </message>
    <message>
        <source>a position can be asked of the source only</source>
        <translation>eine Position gibt es nur in der Quelle</translation>
    </message>
    <message>
        <source>remove it</source>
        <translation>entfernen</translation>
    </message>
    <message>
        <source>$%1 belongs to the source, so it cannot name a node of the target</source>
        <translation>$%1 gehört zur Quelle und kann daher keinen Knoten des Ziels benennen</translation>
    </message>
    <message>
        <source>choose another name</source>
        <translation>einen anderen Namen wählen</translation>
    </message>
    <message>
        <source>%1? has no source variable under it, so it is always left out</source>
        <translation>unter %1? steht keine Quellvariable, daher entfällt es immer</translation>
    </message>
    <message>
        <source>remove the ?</source>
        <translation>das ? entfernen</translation>
    </message>
    <message>
        <source>$%1 is not bound in &quot;from&quot;, so its value is invented</source>
        <translation>$%1 ist in &quot;from&quot; nicht gebunden, daher wird sein Wert erfunden</translation>
    </message>
    <message>
        <source>did you mean %1?</source>
        <translation>ist %1 gemeint?</translation>
    </message>
    <message>
        <source>a key is about elements, not attributes</source>
        <translation>ein Schlüssel gilt für Elemente, nicht für Attribute</translation>
    </message>
    <message>
        <source>the root has no parent whose fields it could depend on</source>
        <translation>die Wurzel hat keinen Elternknoten, von dessen Feldern sie abhängen könnte</translation>
    </message>
    <message>
        <source>put the attribute among the fields, in parentheses</source>
        <translation>das Attribut zu den Feldern in die Klammern stellen</translation>
    </message>
    <message>
        <source>name a node below it</source>
        <translation>einen Knoten darunter nennen</translation>
    </message>
    <message>
        <source>%1 holds no text, so it cannot be given a value</source>
        <translation>%1 enthält keinen Text und kann daher keinen Wert erhalten</translation>
    </message>
    <message>
        <source>%1 can never be %2</source>
        <translation>%1 kann nie %2 sein</translation>
    </message>
    <message>
        <source>it is always empty</source>
        <translation>es ist immer leer</translation>
    </message>
    <message>
        <source>write a valid %1</source>
        <translation>einen gültigen Wert für %1 schreiben</translation>
    </message>
    <message>
        <source>%1 holds at most %2 of %3</source>
        <translation>%1 enthält höchstens %2-mal %3</translation>
    </message>
    <message>
        <source>use a lower position</source>
        <translation>eine kleinere Position verwenden</translation>
    </message>
    <message>
        <source>the one %1 cannot be both %2 and %3</source>
        <translation>das eine %1 kann nicht zugleich %2 und %3 sein</translation>
    </message>
    <message>
        <source>for either of them, bind it to a variable and use &quot;or&quot; in a where clause</source>
        <translation>für eines von beiden an eine Variable binden und in where &quot;or&quot; verwenden</translation>
    </message>
    <message>
        <source>%1 never comes directly after %2</source>
        <translation>%1 folgt nie direkt auf %2</translation>
    </message>
    <message>
        <source>%1 never comes after %2</source>
        <translation>%1 steht nie nach %2</translation>
    </message>
    <message>
        <source>follow the order %1</source>
        <translation>der Reihenfolge %1 folgen</translation>
    </message>
    <message>
        <source>no valid %1 holds %2 together with %3</source>
        <translation>kein gültiges %1 enthält %2 zusammen mit %3</translation>
    </message>
    <message>
        <source>its content is %1; use a rule for each branch, or mark the steps with ?</source>
        <translation>sein Inhalt ist %1; für jeden Zweig eine Regel schreiben oder die Schritte mit ? markieren</translation>
    </message>
    <message>
        <source>the root element has no siblings</source>
        <translation>das Wurzelelement hat keine Geschwister</translation>
    </message>
    <message>
        <source>use / for a child</source>
        <translation>für ein Kind / verwenden</translation>
    </message>
    <message>
        <source>make this step an item of the attribute&apos;s element</source>
        <translation>diesen Schritt in die Klammern des Elements stellen, zu dem das Attribut gehört</translation>
    </message>
    <message>
        <source>write element[@%1]</source>
        <translation>element[@%1] schreiben</translation>
    </message>
    <message>
        <source>the prefix %1 is not declared</source>
        <translation>das Präfix %1 ist nicht deklariert</translation>
    </message>
    <message>
        <source>add the line: namespace %1 = %2</source>
        <translation>diese Zeile hinzufügen: namespace %1 = %2</translation>
    </message>
    <message>
        <source>%1 is not declared here, and only a wildcard lets it in</source>
        <translation>%1 ist hier nicht deklariert, nur ein Platzhalter lässt es zu</translation>
    </message>
    <message>
        <source>%1 is in several namespaces here</source>
        <translation>%1 gibt es hier in mehreren Namensräumen</translation>
    </message>
    <message>
        <source>write one of: %1</source>
        <translation>eines davon schreiben: %1</translation>
    </message>
    <message>
        <source>%1 has no child %2</source>
        <translation>%1 hat kein Kind %2</translation>
    </message>
    <message>
        <source>%1 has no %2 at any depth</source>
        <translation>%1 hat in keiner Tiefe ein %2</translation>
    </message>
    <message>
        <source>the root of %1 is not %2</source>
        <translation>die Wurzel von %1 ist nicht %2</translation>
    </message>
    <message>
        <source>%1 has no descendant %2</source>
        <translation>%1 hat keinen Nachfahren %2</translation>
    </message>
    <message>
        <source>%1 has no sibling %2</source>
        <translation>%1 hat kein Geschwister %2</translation>
    </message>
    <message>
        <source>%1 has no attribute %2</source>
        <translation>%1 hat kein Attribut %2</translation>
    </message>
    <message>
        <source>remove this step</source>
        <translation>diesen Schritt entfernen</translation>
    </message>
    <message>
        <source>choose from: %1</source>
        <translation>zur Wahl stehen: %1</translation>
    </message>
    <message>
        <source>this does not start as an Espalier project does</source>
        <translation>das beginnt nicht wie ein Espalier-Projekt</translation>
    </message>
    <message>
        <source>make its first line: espalier %1</source>
        <translation>als erste Zeile schreiben: espalier %1</translation>
    </message>
    <message>
        <source>this project has format %1, and this Espalier reads format %2</source>
        <translation>dieses Projekt hat das Format %1, und dieses Espalier liest das Format %2</translation>
    </message>
    <message>
        <source>open it with a newer Espalier</source>
        <translation>mit einem neueren Espalier öffnen</translation>
    </message>
    <message>
        <source>line %1 already names the %2</source>
        <translation>Zeile %1 legt %2 bereits fest</translation>
    </message>
    <message>
        <source>remove one of the two lines</source>
        <translation>eine der beiden Zeilen entfernen</translation>
    </message>
    <message>
        <source>write a path from the target&apos;s root here, such as /writers/writer</source>
        <translation>hier einen Pfad ab der Wurzel des Ziels schreiben, etwa /writers/writer</translation>
    </message>
    <message>
        <source>list the fields here, in parentheses</source>
        <translation>hier die Felder in Klammern aufzählen</translation>
    </message>
    <message>
        <source>write a field without a leading /</source>
        <translation>ein Feld ohne führendes / schreiben</translation>
    </message>
    <message>
        <source>move this let before the to</source>
        <translation>dieses let vor das to stellen</translation>
    </message>
    <message>
        <source>ask for rows with select, or for a tree with build</source>
        <translation>Zeilen mit select oder einen Baum mit build anfordern</translation>
    </message>
    <message>
        <source>say what it asks: on source, or on solution</source>
        <translation>angeben, was befragt wird: on source oder on solution</translation>
    </message>
    <message>
        <source>write a $variable, a &quot;string&quot; or a function call here</source>
        <translation>hier eine $Variable, eine &quot;Zeichenkette&quot; oder einen Funktionsaufruf schreiben</translation>
    </message>
    <message>
        <source>write the name of an element, an @attribute or * here</source>
        <translation>hier den Namen eines Elements, ein @Attribut oder * schreiben</translation>
    </message>
    <message>
        <source>put all items in one pair of brackets, with commas between them</source>
        <translation>alle Einträge durch Kommas getrennt in ein Klammerpaar stellen</translation>
    </message>
    <message>
        <source>bind the value with = $variable, and compare that in a where clause</source>
        <translation>den Wert mit = $Variable binden und diese in where vergleichen</translation>
    </message>
    <message>
        <source>%1 is not a position</source>
        <translation>%1 ist keine Position</translation>
    </message>
    <message>
        <source>count 1, 2, 3 and so on</source>
        <translation>1, 2, 3 und so weiter zählen</translation>
    </message>
    <message>
        <source>start an item with a name, or with // for a descendant</source>
        <translation>einen Eintrag mit einem Namen beginnen, oder mit // für einen Nachfahren</translation>
    </message>
    <message>
        <source>start a pattern with / or //</source>
        <translation>ein Muster mit / oder // beginnen</translation>
    </message>
    <message>
        <source>it is never certain that %1 is absent, so a query cannot use ?</source>
        <translation>es ist nie sicher, dass %1 fehlt, daher kann eine Abfrage kein ? verwenden</translation>
    </message>
    <message>
        <source>remove the ?, or ask a second query without the step</source>
        <translation>das ? entfernen oder eine zweite Abfrage ohne den Schritt stellen</translation>
    </message>
    <message>
        <source>%1 cannot be the name of a node</source>
        <translation>%1 kann nicht der Name eines Knotens sein</translation>
    </message>
    <message>
        <source>choose another; a namespace is declared by a namespace line</source>
        <translation>einen anderen wählen; einen Namensraum deklariert eine namespace-Zeile</translation>
    </message>
    <message>
        <source>write &quot;%1&quot; here</source>
        <translation>hier &quot;%1&quot; schreiben</translation>
    </message>
    <message>
        <source>the &quot;%1&quot; at line %2, column %3 needs its &quot;%4&quot;</source>
        <translation>zu &quot;%1&quot; in Zeile %2, Spalte %3 fehlt &quot;%4&quot;</translation>
    </message>
    <message>
        <source>&quot;%1&quot; is missing</source>
        <translation>&quot;%1&quot; fehlt</translation>
    </message>
    <message>
        <source>write a name here</source>
        <translation>hier einen Namen schreiben</translation>
    </message>
    <message>
        <source>write a variable such as $name here</source>
        <translation>hier eine Variable wie $name schreiben</translation>
    </message>
    <message>
        <source>write a string in double quotes here</source>
        <translation>hier eine Zeichenkette in doppelten Anführungszeichen schreiben</translation>
    </message>
    <message>
        <source>this backslash starts no escape</source>
        <translation>dieser Rückstrich leitet keine Escape-Folge ein</translation>
    </message>
    <message>
        <source>this string holds a character that XML does not allow</source>
        <translation>diese Zeichenkette enthält ein Zeichen, das XML nicht erlaubt</translation>
    </message>
    <message>
        <source>the project ends too early</source>
        <translation>das Projekt endet zu früh</translation>
    </message>
    <message>
        <source>this string does not end on its line</source>
        <translation>diese Zeichenkette endet nicht in ihrer Zeile</translation>
    </message>
    <message>
        <source>%1 does not start a string</source>
        <translation>%1 beginnt keine Zeichenkette</translation>
    </message>
    <message>
        <source>use straight double quotes: &quot;</source>
        <translation>gerade doppelte Anführungszeichen verwenden: &quot;</translation>
    </message>
    <message>
        <source>this is a no-break space</source>
        <translation>das ist ein geschütztes Leerzeichen</translation>
    </message>
    <message>
        <source>replace it with an ordinary space</source>
        <translation>durch ein gewöhnliches Leerzeichen ersetzen</translation>
    </message>
    <message>
        <source>%1 is not expected here</source>
        <translation>%1 wird hier nicht erwartet</translation>
    </message>
    <message>
        <source>a document has one root element</source>
        <translation>ein Dokument hat genau ein Wurzelelement</translation>
    </message>
    <message>
        <source>wrap this in one, as in result[…]</source>
        <translation>in eines einschließen, etwa result[…]</translation>
    </message>
    <message>
        <source>$%1 already has a value</source>
        <translation>$%1 hat bereits einen Wert</translation>
    </message>
    <message>
        <source>an invented value is unknown, so it cannot be compared or computed with</source>
        <translation>ein erfundener Wert ist unbekannt und taugt daher nicht zum Vergleichen oder Rechnen</translation>
    </message>
    <message>
        <source>use &quot;new&quot; as the value of a step in &quot;to&quot;</source>
        <translation>&quot;new&quot; als Wert eines Schritts in &quot;to&quot; verwenden</translation>
    </message>
    <message>
        <source>$%1 has no value here</source>
        <translation>$%1 hat hier keinen Wert</translation>
    </message>
    <message>
        <source>to subtract, put spaces around the -</source>
        <translation>zum Subtrahieren Leerzeichen um das - setzen</translation>
    </message>
    <message>
        <source>bind it in &quot;from&quot;, as in name = $%1</source>
        <translation>in &quot;from&quot; binden, etwa name = $%1</translation>
    </message>
    <message>
        <source>$%1 is an invented value, so it cannot be compared or computed with</source>
        <translation>$%1 ist ein erfundener Wert und taugt daher nicht zum Vergleichen oder Rechnen</translation>
    </message>
    <message>
        <source>use it as the value of a step in &quot;to&quot;</source>
        <translation>als Wert eines Schritts in &quot;to&quot; verwenden</translation>
    </message>
    <message>
        <source>to invent a value, write new %1(…)</source>
        <translation>um einen Wert zu erfinden, new %1(…) schreiben</translation>
    </message>
    <message>
        <source>%1 does not take %2 arguments</source>
        <translation>%1 nimmt keine %2 Argumente</translation>
    </message>
    <message>
        <source>the source-kinds solver does not apply: it needs a mapping that has a solution for every valid source, and this one is not known to</source>
        <translation>der Löser source-kinds ist nicht anwendbar: er braucht eine Abbildung, die für jede gültige Quelle eine Lösung hat, und von dieser ist das nicht bekannt</translation>
    </message>
    <message>
        <source>use the branching solver; &quot;check&quot; looks for a source without a solution</source>
        <translation>den Löser branching verwenden; &quot;check&quot; sucht eine Quelle ohne Lösung</translation>
    </message>
    <message>
        <source>kinds are searched here, not on the server</source>
        <translation>Bauformen werden hier durchsucht, nicht auf dem Server</translation>
    </message>
    <message>
        <source>the document changed while it was being read</source>
        <translation>das Dokument hat sich beim Lesen geändert</translation>
    </message>
    <message>
        <source>run again</source>
        <translation>noch einmal ausführen</translation>
    </message>
    <message>
        <source>name every step of the target patterns, so that the chase can merge the nodes</source>
        <translation>jeden Schritt der Zielmuster benennen, damit der Chase die Knoten zusammenführen kann</translation>
    </message>
    <message>
        <source>kinds take no account of this dependency</source>
        <translation>Bauformen berücksichtigen diese Abhängigkeit nicht</translation>
    </message>
    <message>
        <source>kinds take no account of keys, and their result breaks %1</source>
        <translation>Bauformen berücksichtigen keine Schlüssel, und ihr Ergebnis verletzt: %1</translation>
    </message>
    <message>
        <source>No rule gives %1, and the target schema requires it.</source>
        <translation>Keine Regel liefert %1, und das Zielschema verlangt es.</translation>
    </message>
    <message>
        <source>Rule %1 needs it on the way to one of its steps.</source>
        <translation>Die Regel %1 braucht es auf dem Weg zu einem ihrer Schritte.</translation>
    </message>
    <message>
        <source>Rule %1 made it.</source>
        <translation>Die Regel %1 hat es erzeugt.</translation>
    </message>
    <message>
        <source>invented value %1</source>
        <translation>erfundener Wert %1</translation>
    </message>
    <message>
        <source>add one to the project</source>
        <translation>dem Projekt eine hinzufügen</translation>
    </message>
    <message>
        <source>the project names no source document</source>
        <translation>das Projekt nennt kein Quelldokument</translation>
    </message>
    <message>
        <source>add a line such as: document &quot;sample.xml&quot;, or give one with --input</source>
        <translation>eine Zeile wie document &quot;sample.xml&quot; hinzufügen oder eines mit --input angeben</translation>
    </message>
    <message>
        <source>the project has no rule %1</source>
        <translation>das Projekt hat keine Regel %1</translation>
    </message>
    <message>
        <source>the project has no query %1</source>
        <translation>das Projekt hat keine Abfrage %1</translation>
    </message>
    <message>
        <source>%1 is in SQL</source>
        <translation>%1 ist in SQL geschrieben</translation>
    </message>
    <message>
        <source>ask for it as SQL</source>
        <translation>als SQL anfordern</translation>
    </message>
    <message>
        <source>%1 selects rows</source>
        <translation>%1 liefert Zeilen</translation>
    </message>
    <message>
        <source>%1 builds a tree</source>
        <translation>%1 baut einen Baum</translation>
    </message>
    <message>
        <source>ask for its rows</source>
        <translation>ihre Zeilen anfordern</translation>
    </message>
    <message>
        <source>ask for its tree</source>
        <translation>ihren Baum anfordern</translation>
    </message>
    <message>
        <source>the target patterns leave open where some nodes are</source>
        <translation>die Zielmuster lassen offen, wo manche Knoten stehen</translation>
    </message>
    <message>
        <source>the chase does not apply: it makes named children, and rule %1 uses %2 in its target</source>
        <translation>der Chase ist nicht anwendbar: er erzeugt benannte Kinder, und die Regel %1 verwendet %2 in ihrem Ziel</translation>
    </message>
    <message>
        <source>leave the choice of solver to auto; &quot;explain plan&quot; shows what is done instead</source>
        <translation>die Wahl des Lösers auto überlassen; &quot;explain plan&quot; zeigt, was stattdessen geschieht</translation>
    </message>
    <message>
        <source>Kinds are searched with the %1 solver, as was asked.</source>
        <translation>Bauformen werden wie verlangt mit dem Löser %1 durchsucht.</translation>
    </message>
    <message>
        <source>The chase is tried on one path for each open step and then kinds are, because rule %1 uses %2 in its target, which the chase lacks, and the target has keys, which kinds lack.</source>
        <translation>Zuerst wird der Chase mit einem Pfad je offenem Schritt versucht, dann Bauformen, denn die Regel %1 verwendet %2 in ihrem Ziel, was der Chase nicht kann, und das Ziel hat Schlüssel, die Bauformen nicht kennen.</translation>
    </message>
    <message>
        <source>Kinds are searched by branching, because rule %1 uses %2 in its target, which leaves open where its nodes go.</source>
        <translation>Bauformen werden durch Verzweigen durchsucht, denn die Regel %1 verwendet %2 in ihrem Ziel, was offen lässt, wohin ihre Knoten kommen.</translation>
    </message>
    <message>
        <source>The chase is tried first, and kinds if it is undecided, because the schema has only a few places for %1.</source>
        <translation>Zuerst wird der Chase versucht, und Bauformen, falls er unentschieden bleibt, denn das Schema hat nur wenige Plätze für %1.</translation>
    </message>
    <message>
        <source>The chase is used, because the schema has just one path for each * and // in the target patterns.</source>
        <translation>Der Chase wird verwendet, denn das Schema hat für jedes * und // in den Zielmustern nur einen Pfad.</translation>
    </message>
    <message>
        <source>The chase is used, because every target pattern is made of named child steps.</source>
        <translation>Der Chase wird verwendet, denn jedes Zielmuster besteht aus benannten Kindschritten.</translation>
    </message>
    <message>
        <source>Kinds were searched by branching, because the chase had more nodes than places, and merges nodes only by keys.</source>
        <translation>Bauformen wurden durch Verzweigen durchsucht, denn der Chase hatte mehr Knoten als Plätze und führt Knoten nur durch Schlüssel zusammen.</translation>
    </message>
    <message>
        <source>The chase was used on one path for each open step, because values had to be merged, and its result meets every rule.</source>
        <translation>Der Chase wurde mit einem Pfad je offenem Schritt verwendet, denn Werte mussten zusammengeführt werden, und sein Ergebnis erfüllt jede Regel.</translation>
    </message>
    <message>
        <source>the scheme %1 is not supported by this version</source>
        <translation>diese Version unterstützt das Speicherschema %1 nicht</translation>
    </message>
    <message>
        <source>there is no sample to infer a schema from</source>
        <translation>es gibt kein Beispiel, aus dem sich ein Schema ableiten ließe</translation>
    </message>
    <message>
        <source>name one</source>
        <translation>eines nennen</translation>
    </message>
    <message>
        <source>the source schema has too many kinds to show</source>
        <translation>das Quellschema hat zu viele Bauformen, um sie zu zeigen</translation>
    </message>
    <message>
        <source>no small source without one was found</source>
        <translation>es fand sich keine kleine Quelle ohne Lösung</translation>
    </message>
    <message>
        <source>some valid sources will have no solution</source>
        <translation>manche gültigen Quellen werden keine Lösung haben</translation>
    </message>
    <message>
        <source>this is one: %1</source>
        <translation>dies ist eine: %1</translation>
    </message>
    <message>
        <source>cannot tell whether every valid source has a solution</source>
        <translation>ob jede gültige Quelle eine Lösung hat, lässt sich nicht sagen</translation>
    </message>
    <message>
        <source>the project names no %1 schema</source>
        <translation>das Projekt nennt kein Schema für %1</translation>
    </message>
    <message>
        <source>add a line such as: %1 &quot;schema.xsd&quot;</source>
        <translation>eine Zeile wie diese hinzufügen: %1 &quot;schema.xsd&quot;</translation>
    </message>
    <message>
        <source>this is the file that was meant</source>
        <translation>diese Datei war gemeint</translation>
    </message>
    <message>
        <source>%1 does not say which element is the root</source>
        <translation>%1 sagt nicht, welches Element die Wurzel ist</translation>
    </message>
    <message>
        <source>add &quot;root&quot; and one of: %1</source>
        <translation>&quot;root&quot; und eines davon hinzufügen: %1</translation>
    </message>
    <message>
        <source>give it a prefix that a namespace line declares</source>
        <translation>ihm ein Präfix geben, das eine namespace-Zeile deklariert</translation>
    </message>
    <message>
        <source>%1 has no global element %2</source>
        <translation>%1 hat kein globales Element %2</translation>
    </message>
    <message>
        <source>the tables stay in the schema %1</source>
        <translation>die Tabellen bleiben im Schema %1</translation>
    </message>
    <message>
        <source>there is no run to look into</source>
        <translation>es gibt keinen Lauf, der sich untersuchen ließe</translation>
    </message>
    <message>
        <source>mend the problems, and run again</source>
        <translation>die Probleme beheben und noch einmal ausführen</translation>
    </message>
    <message>
        <source>line %1</source>
        <translation>Zeile %1</translation>
    </message>
    <message>
        <source>Another node has this value, and %1 passes it on.</source>
        <translation>Ein anderer Knoten hat diesen Wert, und %1 gibt ihn weiter.</translation>
    </message>
    <message>
        <source>A reference had nothing to refer to, so it was added for %1.</source>
        <translation>Ein Verweis hatte kein Ziel, daher wurde es hinzugefügt. Grund: %1.</translation>
    </message>
    <message>
        <source>It has a null, which other solutions fill in otherwise.</source>
        <translation>Sie enthält einen Nullwert, den andere Lösungen anders füllen.</translation>
    </message>
    <message>
        <source>A condition on a null holds here, but not in every solution.</source>
        <translation>Eine Bedingung an einen Nullwert gilt hier, aber nicht in jeder Lösung.</translation>
    </message>
    <message>
        <source>It rests on a choice that no rule forced.</source>
        <translation>Sie beruht auf einer Wahl, die keine Regel erzwingt.</translation>
    </message>
    <message>
        <source>%1 does not declare the root %2</source>
        <translation>%1 deklariert die Wurzel %2 nicht</translation>
    </message>
    <message>
        <source>check that the schema is this document&apos;s</source>
        <translation>prüfen, ob das Schema zu diesem Dokument gehört</translation>
    </message>
    <message>
        <source>there is no result to look into</source>
        <translation>es gibt kein Ergebnis, das sich untersuchen ließe</translation>
    </message>
    <message>
        <source>run a query first</source>
        <translation>zuerst eine Abfrage ausführen</translation>
    </message>
    <message>
        <source>A row for each %1</source>
        <translation>Eine Zeile je %1</translation>
    </message>
    <message>
        <source>there is no table %1</source>
        <translation>es gibt keine Tabelle %1</translation>
    </message>
    <message>
        <source>no query can be written: rule %1 needs kinds, and the target has keys, which kinds lack</source>
        <translation>es lässt sich keine Abfrage schreiben: die Regel %1 braucht Bauformen, und das Ziel hat Schlüssel, die Bauformen nicht kennen</translation>
    </message>
    <message>
        <source>name every step of its target, without order or conditions, or run it with Espalier</source>
        <translation>jeden Schritt ihres Ziels ohne Reihenfolge und Bedingungen benennen, oder mit Espalier ausführen</translation>
    </message>
    <message>
        <source>the %1 solver does not apply: the target has keys or references, and a query by kinds cannot keep them</source>
        <translation>der Löser %1 ist nicht anwendbar: das Ziel hat Schlüssel oder Verweise, und eine Abfrage mit Bauformen kann sie nicht einhalten</translation>
    </message>
    <message>
        <source>leave the choice of solver to auto</source>
        <translation>die Wahl des Lösers auto überlassen</translation>
    </message>
    <message>
        <source>the result has no column %1</source>
        <translation>das Ergebnis hat keine Spalte %1</translation>
    </message>
    <message>
        <source>count from 1, or name the column</source>
        <translation>ab 1 zählen oder die Spalte nennen</translation>
    </message>
    <message>
        <source>this is the same in every row</source>
        <translation>das ist in jeder Zeile gleich</translation>
    </message>
    <message>
        <source>name a column</source>
        <translation>eine Spalte nennen</translation>
    </message>
    <message>
        <source>%1 can have several values in one group</source>
        <translation>%1 kann in einer Gruppe mehrere Werte haben</translation>
    </message>
    <message>
        <source>add it to group by, or give it an element of its own</source>
        <translation>in group by aufnehmen oder ihm ein eigenes Element geben</translation>
    </message>
    <message>
        <source>add it to group by, or use an aggregate such as min(%1)</source>
        <translation>in group by aufnehmen oder ein Aggregat wie min(%1) verwenden</translation>
    </message>
    <message>
        <source>SQL-X takes no distinct</source>
        <translation>SQL-X kennt kein distinct</translation>
    </message>
    <message>
        <source>write group by in the element&apos;s start tag</source>
        <translation>group by in das Start-Tag des Elements schreiben</translation>
    </message>
    <message>
        <source>it is unclear which element this group by is for</source>
        <translation>es ist unklar, für welches Element dieses group by gilt</translation>
    </message>
    <message>
        <source>write it in that element&apos;s start tag</source>
        <translation>in das Start-Tag jenes Elements schreiben</translation>
    </message>
    <message>
        <source>these clauses need an element that repeats</source>
        <translation>diese Klauseln brauchen ein Element, das sich wiederholt</translation>
    </message>
    <message>
        <source>give the element a group by, or a column</source>
        <translation>dem Element ein group by oder eine Spalte geben</translation>
    </message>
    <message>
        <source>the query selects no column</source>
        <translation>die Abfrage wählt keine Spalte</translation>
    </message>
    <message>
        <source>name one; to count elements, write count(name)</source>
        <translation>eine nennen; zum Zählen von Elementen count(name) schreiben</translation>
    </message>
    <message>
        <source>this quote is never closed</source>
        <translation>dieses Anführungszeichen wird nie geschlossen</translation>
    </message>
    <message>
        <source>add the closing quote</source>
        <translation>das schließende Anführungszeichen hinzufügen</translation>
    </message>
    <message>
        <source>go on with: from HICT</source>
        <translation>fortfahren mit: from HICT</translation>
    </message>
    <message>
        <source>the clauses are, in this order: where, group by, having, order by, limit</source>
        <translation>die Klauseln sind, in dieser Reihenfolge: where, group by, having, order by, limit</translation>
    </message>
    <message>
        <source>write %1 here</source>
        <translation>hier %1 schreiben</translation>
    </message>
    <message>
        <source>the query ends too early</source>
        <translation>die Abfrage endet zu früh</translation>
    </message>
    <message>
        <source>write a name after as</source>
        <translation>nach as einen Namen schreiben</translation>
    </message>
    <message>
        <source>a document has the tables HICT and LICT(reference, element)</source>
        <translation>ein Dokument hat die Tabellen HICT und LICT(Verweis, Element)</translation>
    </message>
    <message>
        <source>write a whole number of rows here</source>
        <translation>hier eine ganze Zahl von Zeilen schreiben</translation>
    </message>
    <message>
        <source>%1 cannot be a name in the result</source>
        <translation>%1 kann kein Name im Ergebnis sein</translation>
    </message>
    <message>
        <source>use an XML name without a prefix</source>
        <translation>einen XML-Namen ohne Präfix verwenden</translation>
    </message>
    <message>
        <source>write one expression between the quotes</source>
        <translation>genau einen Ausdruck zwischen die Anführungszeichen schreiben</translation>
    </message>
    <message>
        <source>&lt;%1&gt; has two attributes %2</source>
        <translation>&lt;%1&gt; hat zwei Attribute %2</translation>
    </message>
    <message>
        <source>rename one</source>
        <translation>eines umbenennen</translation>
    </message>
    <message>
        <source>&lt;%1&gt; is not closed</source>
        <translation>&lt;%1&gt; ist nicht geschlossen</translation>
    </message>
    <message>
        <source>add &lt;/%1&gt;</source>
        <translation>&lt;/%1&gt; hinzufügen</translation>
    </message>
    <message>
        <source>its content ends here</source>
        <translation>sein Inhalt endet hier</translation>
    </message>
    <message>
        <source>write like, in or between after not</source>
        <translation>nach not like, in oder between schreiben</translation>
    </message>
    <message>
        <source>write a column, a number, or a string in single quotes here</source>
        <translation>hier eine Spalte, eine Zahl oder eine Zeichenkette in einfachen Anführungszeichen schreiben</translation>
    </message>
    <message>
        <source>the query holds a character that XML cannot</source>
        <translation>die Abfrage enthält ein Zeichen, das XML nicht erlaubt</translation>
    </message>
    <message>
        <source>write it in UTF-8, without control characters</source>
        <translation>in UTF-8 und ohne Steuerzeichen schreiben</translation>
    </message>
    <message>
        <source>two tables are called %1</source>
        <translation>zwei Tabellen heißen %1</translation>
    </message>
    <message>
        <source>%1 is not a reference</source>
        <translation>%1 ist kein Verweis</translation>
    </message>
    <message>
        <source>name an IDREF, an IDREFS or a field of a keyref; or join two HICTs by value in where</source>
        <translation>ein IDREF, ein IDREFS oder ein Feld eines keyref nennen; oder zwei HICTs in where über Werte verknüpfen</translation>
    </message>
    <message>
        <source>%1 cannot refer to %2</source>
        <translation>%1 kann nicht auf %2 verweisen</translation>
    </message>
    <message>
        <source>name the element that has the ID or the key</source>
        <translation>das Element nennen, das die ID oder den Schlüssel hat</translation>
    </message>
    <message>
        <source>no table is called %1</source>
        <translation>keine Tabelle heißt %1</translation>
    </message>
    <message>
        <source>put a name that holds a dot in double quotes</source>
        <translation>einen Namen mit Punkt in doppelte Anführungszeichen setzen</translation>
    </message>
    <message>
        <source>an attribute has no position</source>
        <translation>ein Attribut hat keine Position</translation>
    </message>
    <message>
        <source>ask for that of its element</source>
        <translation>nach der seines Elements fragen</translation>
    </message>
    <message>
        <source>* stands for more than %1 columns</source>
        <translation>* steht für mehr als %1 Spalten</translation>
    </message>
    <message>
        <source>name the columns that you need</source>
        <translation>die benötigten Spalten nennen</translation>
    </message>
    <message>
        <source>%1 is ambiguous</source>
        <translation>%1 ist mehrdeutig</translation>
    </message>
    <message>
        <source>give each table a name, as in: from HICT a, HICT b</source>
        <translation>jeder Tabelle einen Namen geben, etwa: from HICT a, HICT b</translation>
    </message>
    <message>
        <source>%1 is not among the columns of the link</source>
        <translation>%1 gehört nicht zu den Spalten der Verweistabelle</translation>
    </message>
    <message>
        <source>add HICT to from, and join it in where</source>
        <translation>HICT in from aufnehmen und in where verknüpfen</translation>
    </message>
    <message>
        <source>there is no column %1</source>
        <translation>es gibt keine Spalte %1</translation>
    </message>
    <message>
        <source>put spaces around a minus sign, or write -pos for a position</source>
        <translation>Leerzeichen um ein Minuszeichen setzen oder -pos für eine Position schreiben</translation>
    </message>
    <message>
        <source>put a string in single quotes, or choose from: %1</source>
        <translation>eine Zeichenkette in einfache Anführungszeichen setzen, oder wählen aus: %1</translation>
    </message>
    <message>
        <source>a condition stands where a value is needed</source>
        <translation>eine Bedingung steht, wo ein Wert nötig ist</translation>
    </message>
    <message>
        <source>write: case when … then &apos;yes&apos; else &apos;no&apos; end</source>
        <translation>schreiben: case when … then &apos;ja&apos; else &apos;nein&apos; end</translation>
    </message>
    <message>
        <source>a value stands where a condition is needed</source>
        <translation>ein Wert steht, wo eine Bedingung nötig ist</translation>
    </message>
    <message>
        <source>compare it with something, or write is not null after it</source>
        <translation>mit etwas vergleichen oder is not null dahinter schreiben</translation>
    </message>
    <message>
        <source>an aggregate cannot stand in %1</source>
        <translation>ein Aggregat kann nicht in %1 stehen</translation>
    </message>
    <message>
        <source>aggregates belong in select, having and order by</source>
        <translation>Aggregate gehören in select, having und order by</translation>
    </message>
    <message>
        <source>* cannot stand here</source>
        <translation>* kann hier nicht stehen</translation>
    </message>
    <message>
        <source>only an aggregate takes distinct</source>
        <translation>nur ein Aggregat nimmt distinct</translation>
    </message>
    <message>
        <source>The rows of the tableaux that meet the conditions, in the columns that the query needs</source>
        <translation>Die Zeilen der Tableaus, die die Bedingungen erfüllen, in den Spalten, die die Abfrage braucht</translation>
    </message>
    <message>
        <source>A row for each &lt;%1&gt;</source>
        <translation>Eine Zeile je &lt;%1&gt;</translation>
    </message>
    <message>
        <source>A row for each group, in order</source>
        <translation>Eine Zeile je Gruppe, geordnet</translation>
    </message>
    <message>
        <source>The first of equal rows</source>
        <translation>Die erste von gleichen Zeilen</translation>
    </message>
    <message>
        <source>the working database failed: %1</source>
        <translation>die Arbeitsdatenbank ist ausgefallen: %1</translation>
    </message>
    <message>
        <source>SQLite cannot read this file: %1</source>
        <translation>SQLite kann diese Datei nicht lesen: %1</translation>
    </message>
    <message>
        <source>the file is damaged or cut off, so fetch or make it again</source>
        <translation>die Datei ist beschädigt oder abgeschnitten; neu holen oder erzeugen</translation>
    </message>
    <message>
        <source>the database cannot be used: %1</source>
        <translation>die Datenbank lässt sich nicht verwenden: %1</translation>
    </message>
    <message>
        <source>check the path and the free disk space</source>
        <translation>Pfad und freien Speicherplatz prüfen</translation>
    </message>
    <message>
        <source>check that this is the right file</source>
        <translation>prüfen, ob das die richtige Datei ist</translation>
    </message>
    <message>
        <source>the database&apos;s URL cannot be read</source>
        <translation>die URL der Datenbank ist nicht lesbar</translation>
    </message>
    <message>
        <source>write it like postgresql://user@host/database, with any other @ or / percent-encoded, and keep the password in ~/.pgpass or PGPASSWORD</source>
        <translation>wie postgresql://user@host/database schreiben, jedes weitere @ oder / prozentkodiert, und das Passwort in ~/.pgpass oder PGPASSWORD ablegen</translation>
    </message>
    <message>
        <source>PostgreSQL cannot be reached: %1</source>
        <translation>PostgreSQL ist nicht erreichbar: %1</translation>
    </message>
    <message>
        <source>check the URL, and that the password is in ~/.pgpass or PGPASSWORD</source>
        <translation>die URL prüfen, und ob das Passwort in ~/.pgpass oder PGPASSWORD steht</translation>
    </message>
    <message>
        <source>this PostgreSQL database cannot be used</source>
        <translation>diese PostgreSQL-Datenbank lässt sich nicht verwenden</translation>
    </message>
    <message>
        <source>choose one in the encoding UTF8, on a server of version 14 or later</source>
        <translation>eine mit der Kodierung UTF8 auf einem Server ab Version 14 wählen</translation>
    </message>
    <message>
        <source>the connection to PostgreSQL was lost: %1</source>
        <translation>die Verbindung zu PostgreSQL ist abgebrochen: %1</translation>
    </message>
    <message>
        <source>run again, and drop the schema espalier_… that this run may have left</source>
        <translation>noch einmal ausführen und das Schema espalier_… löschen, das dieser Lauf hinterlassen haben kann</translation>
    </message>
    <message>
        <source>PostgreSQL refused a statement: %1</source>
        <translation>PostgreSQL hat eine Anweisung abgelehnt: %1</translation>
    </message>
    <message>
        <source>check that the user may create a schema, and that the server has room</source>
        <translation>prüfen, ob der Benutzer ein Schema anlegen darf und der Server Platz hat</translation>
    </message>
    <message>
        <source>this DTD declares no element</source>
        <translation>diese DTD deklariert kein Element</translation>
    </message>
    <message>
        <source>check the path, or add a line such as &lt;!ELEMENT name (#PCDATA)&gt;</source>
        <translation>den Pfad prüfen oder eine Zeile wie &lt;!ELEMENT name (#PCDATA)&gt; hinzufügen</translation>
    </message>
    <message>
        <source>%1 is already declared at %2</source>
        <translation>%1 ist bereits bei %2 deklariert</translation>
    </message>
    <message>
        <source>remove one of the two declarations</source>
        <translation>eine der beiden Deklarationen entfernen</translation>
    </message>
    <message>
        <source>the default %1 of @%2 is not a valid %3</source>
        <translation>die Vorgabe %1 von @%2 ist kein gültiger Wert für %3</translation>
    </message>
    <message>
        <source>change the default or the type</source>
        <translation>die Vorgabe oder den Typ ändern</translation>
    </message>
    <message>
        <source>%1 is used but never declared, so no document can hold it</source>
        <translation>%1 wird verwendet, aber nie deklariert, daher kann kein Dokument es enthalten</translation>
    </message>
    <message>
        <source>add an &lt;!ELEMENT %1 …&gt; declaration</source>
        <translation>eine Deklaration &lt;!ELEMENT %1 …&gt; hinzufügen</translation>
    </message>
    <message>
        <source>the ID %1 is already used on line %2</source>
        <translation>die ID %1 wird bereits in Zeile %2 verwendet</translation>
    </message>
    <message>
        <source>give each element its own ID</source>
        <translation>jedem Element eine eigene ID geben</translation>
    </message>
    <message>
        <source>no element has the ID %1 that is referred to here</source>
        <translation>kein Element hat die ID %1, auf die hier verwiesen wird</translation>
    </message>
    <message>
        <source>mend the reference, or add the element</source>
        <translation>den Verweis berichtigen oder das Element hinzufügen</translation>
    </message>
    <message>
        <source>the field %1 of %2 has a second value here</source>
        <translation>das Feld %1 von %2 hat hier einen zweiten Wert</translation>
    </message>
    <message>
        <source>keep one of the two</source>
        <translation>einen der beiden behalten</translation>
    </message>
    <message>
        <source>%1 lacks the field %2 of the key %3</source>
        <translation>%1 fehlt das Feld %2 des Schlüssels %3</translation>
    </message>
    <message>
        <source>add it</source>
        <translation>hinzufügen</translation>
    </message>
    <message>
        <source>the key %1 already has the value %2, on line %3</source>
        <translation>der Schlüssel %1 hat den Wert %2 bereits in Zeile %3</translation>
    </message>
    <message>
        <source>make the two differ, or remove one</source>
        <translation>beide verschieden machen oder eines entfernen</translation>
    </message>
    <message>
        <source>%1 refers to %2, which the key %3 does not have</source>
        <translation>%1 verweist auf %2, das der Schlüssel %3 nicht hat</translation>
    </message>
    <message>
        <source>the schema %1 is not a local file, so it is not used</source>
        <translation>das Schema %1 ist keine lokale Datei und wird daher nicht verwendet</translation>
    </message>
    <message>
        <source>put a copy beside this file or map it in an XML catalog; nothing is fetched from a network</source>
        <translation>eine Kopie neben diese Datei legen oder in einem XML-Katalog zuordnen; aus dem Netz wird nichts geladen</translation>
    </message>
    <message>
        <source>a DTD declares each name once, but %1 has different content in different places</source>
        <translation>eine DTD deklariert jeden Namen einmal, aber %1 hat an verschiedenen Stellen verschiedenen Inhalt</translation>
    </message>
    <message>
        <source>use XSD</source>
        <translation>XSD verwenden</translation>
    </message>
    <message>
        <source>%1 is in the namespace %2, but the schema has it in %3</source>
        <translation>%1 liegt im Namensraum %2, im Schema aber in %3</translation>
    </message>
    <message>
        <source>the root element is %1, but %2 starts with %3</source>
        <translation>das Wurzelelement ist %1, aber %2 beginnt mit %3</translation>
    </message>
    <message>
        <source>%1 does not declare the root element %2</source>
        <translation>%1 deklariert das Wurzelelement %2 nicht</translation>
    </message>
    <message>
        <source>check that the document and the schema belong together</source>
        <translation>prüfen, ob Dokument und Schema zusammengehören</translation>
    </message>
    <message>
        <source>%1 is nil, so it cannot hold %2</source>
        <translation>%1 ist nil und kann daher %2 nicht enthalten</translation>
    </message>
    <message>
        <source>remove the content or the xsi:nil</source>
        <translation>den Inhalt oder xsi:nil entfernen</translation>
    </message>
    <message>
        <source>%1 is not allowed here: %2 takes no further element</source>
        <translation>%1 ist hier nicht erlaubt: %2 nimmt kein weiteres Element</translation>
    </message>
    <message>
        <source>remove it, or skip what does not fit with --lenient</source>
        <translation>entfernen, oder Unpassendes mit --lenient überspringen</translation>
    </message>
    <message>
        <source>%1 is not allowed here: %2 expects %3</source>
        <translation>%1 ist hier nicht erlaubt: %2 erwartet %3</translation>
    </message>
    <message>
        <source>mend the document, or skip what does not fit with --lenient</source>
        <translation>das Dokument berichtigen, oder Unpassendes mit --lenient überspringen</translation>
    </message>
    <message>
        <source>%1 has no usable declaration of %2</source>
        <translation>%1 hat keine verwendbare Deklaration von %2</translation>
    </message>
    <message>
        <source>declare it, or skip what does not fit with --lenient</source>
        <translation>deklarieren, oder Unpassendes mit --lenient überspringen</translation>
    </message>
    <message>
        <source>%1 is not nillable</source>
        <translation>%1 darf nicht nil sein</translation>
    </message>
    <message>
        <source>remove the xsi:nil</source>
        <translation>xsi:nil entfernen</translation>
    </message>
    <message>
        <source>%1 is not a type that %2 can have</source>
        <translation>%1 ist kein Typ, den %2 haben kann</translation>
    </message>
    <message>
        <source>mend the xsi:type or its prefix</source>
        <translation>xsi:type oder sein Präfix berichtigen</translation>
    </message>
    <message>
        <source>%1 has the abstract type %2</source>
        <translation>%1 hat den abstrakten Typ %2</translation>
    </message>
    <message>
        <source>name a type that is derived from it with xsi:type</source>
        <translation>mit xsi:type einen davon abgeleiteten Typ nennen</translation>
    </message>
    <message>
        <source>%1 lacks the required attribute %2</source>
        <translation>%1 fehlt das erforderliche Attribut %2</translation>
    </message>
    <message>
        <source>add it, or go on without it with --lenient</source>
        <translation>hinzufügen, oder mit --lenient ohne es fortfahren</translation>
    </message>
    <message>
        <source>%1 may not have the attribute %2</source>
        <translation>%1 darf das Attribut %2 nicht haben</translation>
    </message>
    <message>
        <source>the value %1 of %2 is not a valid %3</source>
        <translation>der Wert %1 von %2 ist kein gültiger Wert für %3</translation>
    </message>
    <message>
        <source>mend it, or skip what does not fit with --lenient</source>
        <translation>berichtigen, oder Unpassendes mit --lenient überspringen</translation>
    </message>
    <message>
        <source>%1 is %2, but the schema fixes it as %3</source>
        <translation>%1 ist %2, aber das Schema legt es auf %3 fest</translation>
    </message>
    <message>
        <source>%1 may not hold text, but has %2</source>
        <translation>%1 darf keinen Text enthalten, enthält aber %2</translation>
    </message>
    <message>
        <source>%1 ends too early: it expects %2</source>
        <translation>%1 endet zu früh: erwartet wird %2</translation>
    </message>
    <message>
        <source>add what is missing, or go on without it with --lenient</source>
        <translation>das Fehlende hinzufügen, oder mit --lenient ohne es fortfahren</translation>
    </message>
    <message>
        <source>passed over</source>
        <translation>übergangen</translation>
    </message>
    <message>
        <source>problems passed over in all: %1</source>
        <translation>insgesamt übergangene Probleme: %1</translation>
    </message>
    <message>
        <source>a selector picks elements, not attributes</source>
        <translation>ein Selektor wählt Elemente, keine Attribute</translation>
    </message>
    <message>
        <source>mend the declaration</source>
        <translation>die Deklaration berichtigen</translation>
    </message>
    <message>
        <source>%1 lacks its %2</source>
        <translation>%1 fehlt %2</translation>
    </message>
    <message>
        <source>%1 lacks the attribute %2</source>
        <translation>%1 fehlt das Attribut %2</translation>
    </message>
    <message>
        <source>nothing can follow an attribute in a path</source>
        <translation>in einem Pfad kann auf ein Attribut nichts folgen</translation>
    </message>
    <message>
        <source>%1 is not a step that this path may have</source>
        <translation>%1 ist kein Schritt, den dieser Pfad haben darf</translation>
    </message>
    <message>
        <source>use names, *, . and a last @name, joined by / and perhaps begun by .//</source>
        <translation>Namen, *, . und zuletzt @name verwenden, verbunden durch / und wahlweise begonnen mit .//</translation>
    </message>
    <message>
        <source>the prefix %1 is not bound</source>
        <translation>das Präfix %1 ist nicht gebunden</translation>
    </message>
    <message>
        <source>declare it with xmlns:%1</source>
        <translation>mit xmlns:%1 deklarieren</translation>
    </message>
    <message>
        <source>rename one of the two</source>
        <translation>eines der beiden umbenennen</translation>
    </message>
    <message>
        <source>%1 and the key %2 that it refers to differ in their number of fields</source>
        <translation>%1 und der Schlüssel %2, auf den es verweist, haben verschieden viele Felder</translation>
    </message>
    <message>
        <source>give both the same fields, in the same order</source>
        <translation>beiden dieselben Felder in derselben Reihenfolge geben</translation>
    </message>
    <message>
        <source>%1 is not a local file, so anything is allowed in place of what it declares</source>
        <translation>%1 ist keine lokale Datei, daher ist anstelle ihrer Deklarationen alles erlaubt</translation>
    </message>
    <message>
        <source>use xs:include for the same namespace, and xs:import with the namespace attribute for another</source>
        <translation>für denselben Namensraum xs:include verwenden, für einen anderen xs:import mit dem Attribut namespace</translation>
    </message>
    <message>
        <source>this is not valid XSD: %1</source>
        <translation>das ist kein gültiges XSD: %1</translation>
    </message>
    <message>
        <source>%1 is not declared, so anything is allowed in its place</source>
        <translation>%1 ist nicht deklariert, daher ist an seiner Stelle alles erlaubt</translation>
    </message>
    <message>
        <source>declare it, or import the schema that does</source>
        <translation>deklarieren oder das Schema importieren, das es deklariert</translation>
    </message>
    <message>
        <source>%1 belongs to XSD 1.1, and is not checked</source>
        <translation>%1 gehört zu XSD 1.1 und wird nicht geprüft</translation>
    </message>
    <message>
        <source>an XSD starts with schema in the namespace %1, but this file starts with %2</source>
        <translation>ein XSD beginnt mit schema im Namensraum %1, diese Datei aber mit %2</translation>
    </message>
    <message>
        <source>check the path and the xmlns declaration</source>
        <translation>den Pfad und die xmlns-Deklaration prüfen</translation>
    </message>
    <message>
        <source>%1 is not in the namespace of XML Schema</source>
        <translation>%1 liegt nicht im Namensraum von XML Schema</translation>
    </message>
    <message>
        <source>mend its prefix, or move it into xs:annotation/xs:appinfo</source>
        <translation>sein Präfix berichtigen oder es nach xs:annotation/xs:appinfo verschieben</translation>
    </message>
    <message>
        <source>one XSD file cannot declare the root %1, as it or its xsi:type is in another namespace than &quot;%2&quot;</source>
        <translation>eine einzelne XSD-Datei kann die Wurzel %1 nicht deklarieren, da sie oder ihr xsi:type in einem anderen Namensraum als &quot;%2&quot; liegt</translation>
    </message>
    <message>
        <source>infer a schema for each kind of sample, or use a DTD</source>
        <translation>für jede Art von Beispiel ein Schema ableiten oder eine DTD verwenden</translation>
    </message>
    <message>
        <source>this schema declares no global element, so no document can start</source>
        <translation>dieses Schema deklariert kein globales Element, daher kann kein Dokument beginnen</translation>
    </message>
    <message>
        <source>use the schema that includes this one, or add an xs:element</source>
        <translation>das Schema verwenden, das dieses einbindet, oder ein xs:element hinzufügen</translation>
    </message>
    <message>
        <source>only a value can be a key</source>
        <translation>nur ein Wert kann ein Schlüssel sein</translation>
    </message>
    <message>
        <source>choose an attribute, or an element with text</source>
        <translation>ein Attribut oder ein Element mit Text wählen</translation>
    </message>
    <message>
        <source>a DTD cannot make an element a key, only an attribute</source>
        <translation>eine DTD kann nur ein Attribut zum Schlüssel machen, kein Element</translation>
    </message>
    <message>
        <source>a DTD cannot give an element two keys, or a key of two fields</source>
        <translation>eine DTD kann einem Element weder zwei Schlüssel noch einen Schlüssel aus zwei Feldern geben</translation>
    </message>
    <message>
        <source>in a DTD a key is an ID: a name that is unique in the whole document</source>
        <translation>in einer DTD ist ein Schlüssel eine ID: ein Name, der im ganzen Dokument eindeutig ist</translation>
    </message>
    <message>
        <source>a key tells repeated elements apart, and nothing above %1 repeats</source>
        <translation>ein Schlüssel unterscheidet wiederholte Elemente, und über %1 wiederholt sich nichts</translation>
    </message>
    <message>
        <source>let an element repeat first</source>
        <translation>zuerst ein Element wiederholbar machen</translation>
    </message>
    <message>
        <source>only a value can refer to a key</source>
        <translation>nur ein Wert kann auf einen Schlüssel verweisen</translation>
    </message>
    <message>
        <source>a DTD cannot make an element a reference, only an attribute</source>
        <translation>eine DTD kann nur ein Attribut zum Verweis machen, kein Element</translation>
    </message>
    <message>
        <source>%1 is now an IDREF, which may name any ID in the document</source>
        <translation>%1 ist nun ein IDREF, das jede ID im Dokument nennen darf</translation>
    </message>
    <message>
        <source>%1 must now be unique in the whole document</source>
        <translation>%1 muss nun im ganzen Dokument eindeutig sein</translation>
    </message>
    <message>
        <source>%1 is one of several fields of its key</source>
        <translation>%1 ist eines von mehreren Feldern seines Schlüssels</translation>
    </message>
    <message>
        <source>refer to a key of one field</source>
        <translation>auf einen Schlüssel aus einem Feld verweisen</translation>
    </message>
    <message>
        <source>these constraints no longer fit, and were removed: %1</source>
        <translation>diese Bedingungen passen nicht mehr und wurden entfernt: %1</translation>
    </message>
    <message>
        <source>No source gives this value, so it is invented: a labelled null.</source>
        <translation>Keine Quelle liefert diesen Wert, daher wird er erfunden: ein benannter Nullwert.</translation>
    </message>
    <message>
        <source>One node, reached in several ways.</source>
        <translation>Ein Knoten, auf mehreren Wegen erreicht.</translation>
    </message>
    <message>
        <source>child</source>
        <translation>Kind</translation>
    </message>
    <message>
        <source>descendant</source>
        <translation>Nachfahre</translation>
    </message>
    <message>
        <source>next</source>
        <translation>nächstes</translation>
    </message>
    <message>
        <source>later</source>
        <translation>späteres</translation>
    </message>
    <message>
        <source>next sibling</source>
        <translation>nächstes Geschwister</translation>
    </message>
    <message>
        <source>later sibling</source>
        <translation>späteres Geschwister</translation>
    </message>
    <message>
        <source>holds</source>
        <translation>enthält</translation>
    </message>
    <message>
        <source>gives its value</source>
        <translation>gibt seinen Wert</translation>
    </message>
    <message>
        <source>equal value</source>
        <translation>gleicher Wert</translation>
    </message>
    <message>
        <source>is used</source>
        <translation>wird verwendet</translation>
    </message>
    <message>
        <source>the schema is not loaded</source>
        <translation>das Schema ist nicht geladen</translation>
    </message>
    <message>
        <source>mend the problem that is listed</source>
        <translation>das aufgeführte Problem beheben</translation>
    </message>
    <message>
        <source>Draw %1</source>
        <translation>%1 zeichnen</translation>
    </message>
    <message>
        <source>a DTD cannot put %1 in its namespace</source>
        <translation>eine DTD kann %1 nicht in seinen Namensraum stellen</translation>
    </message>
    <message>
        <source>Copy %1</source>
        <translation>%1 kopieren</translation>
    </message>
    <message>
        <source>the project now uses %1, and %2 is as it was</source>
        <translation>das Projekt verwendet nun %1, und %2 ist unverändert</translation>
    </message>
    <message>
        <source>%1 was not drawn here, so writing it again could lose something</source>
        <translation>%1 wurde nicht hier gezeichnet, daher könnte beim Neuschreiben etwas verloren gehen</translation>
    </message>
    <message>
        <source>edit a copy</source>
        <translation>eine Kopie bearbeiten</translation>
    </message>
    <message>
        <source>one of</source>
        <translation>eines von</translation>
    </message>
    <message>
        <source>in any order</source>
        <translation>in beliebiger Folge</translation>
    </message>
    <message>
        <source>in order</source>
        <translation>der Reihe nach</translation>
    </message>
    <message>
        <source>recursive</source>
        <translation>rekursiv</translation>
    </message>
    <message>
        <source>%1 more</source>
        <translation>%1 weitere</translation>
    </message>
    <message>
        <source>any element</source>
        <translation>beliebiges Element</translation>
    </message>
    <message>
        <source>as %1</source>
        <translation>als %1</translation>
    </message>
    <message>
        <source>key</source>
        <translation>Schlüssel</translation>
    </message>
    <message>
        <source>reference</source>
        <translation>Verweis</translation>
    </message>
    <message>
        <source>one of %1 values</source>
        <translation>einer von %1 Werten</translation>
    </message>
    <message>
        <source>anything</source>
        <translation>beliebig</translation>
    </message>
    <message>
        <source>mixed</source>
        <translation>gemischt</translation>
    </message>
    <message>
        <source>text</source>
        <translation>Text</translation>
    </message>
    <message>
        <source>refers to %1</source>
        <translation>verweist auf %1</translation>
    </message>
    <message>
        <source>save a copy as XSD, which can</source>
        <translation>eine Kopie als XSD speichern, das es kann</translation>
    </message>
    <message>
        <source>%1 is not a name that XML allows</source>
        <translation>%1 ist kein Name, den XML erlaubt</translation>
    </message>
    <message>
        <source>start with a letter, and go on with letters, digits, - and _</source>
        <translation>mit einem Buchstaben beginnen und mit Buchstaben, Ziffern, - und _ fortfahren</translation>
    </message>
    <message>
        <source>only an element or a group can hold that</source>
        <translation>nur ein Element oder eine Gruppe kann das enthalten</translation>
    </message>
    <message>
        <source>the type %1 is extended by others, which a drawing cannot keep in step</source>
        <translation>der Typ %1 wird von anderen erweitert, was eine Zeichnung nicht nachführen kann</translation>
    </message>
    <message>
        <source>change the XSD in a text editor</source>
        <translation>das XSD in einem Texteditor ändern</translation>
    </message>
    <message>
        <source>a document has exactly one root, %1, with nothing beside it</source>
        <translation>ein Dokument hat genau eine Wurzel, %1, und nichts daneben</translation>
    </message>
    <message>
        <source>that is only for elements and groups</source>
        <translation>das gibt es nur für Elemente und Gruppen</translation>
    </message>
    <message>
        <source>in a DTD, elements that are mixed with text come in any order and number</source>
        <translation>in einer DTD stehen Elemente, die mit Text gemischt sind, in beliebiger Folge und Zahl</translation>
    </message>
    <message>
        <source>children in any order must be all of an element&apos;s children, and none may repeat or be a group</source>
        <translation>Kinder in beliebiger Folge müssen alle Kinder eines Elements sein, und keines darf sich wiederholen oder eine Gruppe sein</translation>
    </message>
    <message>
        <source>make them a choice that repeats</source>
        <translation>daraus eine Auswahl machen, die sich wiederholt</translation>
    </message>
    <message>
        <source>%1 would have to hold elements within elements without end</source>
        <translation>%1 müsste ohne Ende Elemente in Elementen enthalten</translation>
    </message>
    <message>
        <source>keep one step of the recursion optional</source>
        <translation>einen Schritt der Rekursion optional lassen</translation>
    </message>
    <message>
        <source>what comes from the type %1 must stay as it is, and come first</source>
        <translation>was aus dem Typ %1 stammt, muss unverändert bleiben und zuerst stehen</translation>
    </message>
    <message>
        <source>%1 is not a number of occurrences</source>
        <translation>%1 ist keine Häufigkeit</translation>
    </message>
    <message>
        <source>write a count such as 3, or a range such as 0..5 or 2..*</source>
        <translation>eine Zahl wie 3 oder einen Bereich wie 0..5 oder 2..* eingeben</translation>
    </message>
    <message>
        <source>%1 already holds %2</source>
        <translation>%1 enthält bereits %2</translation>
    </message>
    <message>
        <source>let that one repeat</source>
        <translation>jenes wiederholbar machen</translation>
    </message>
    <message>
        <source>an attribute cannot be one of several alternatives</source>
        <translation>ein Attribut kann keine von mehreren Alternativen sein</translation>
    </message>
    <message>
        <source>make it optional</source>
        <translation>optional machen</translation>
    </message>
    <message>
        <source>type a name</source>
        <translation>einen Namen eingeben</translation>
    </message>
    <message>
        <source>an attribute cannot repeat</source>
        <translation>ein Attribut kann sich nicht wiederholen</translation>
    </message>
    <message>
        <source>make it an element</source>
        <translation>ein Element daraus machen</translation>
    </message>
    <message>
        <source>a DTD has one declaration for each name, so this is another use of %1</source>
        <translation>eine DTD hat je Name eine Deklaration, also ist dies eine weitere Verwendung von %1</translation>
    </message>
    <message>
        <source>a part cannot be moved into itself</source>
        <translation>ein Teil lässt sich nicht in sich selbst verschieben</translation>
    </message>
    <message>
        <source>it is already the first</source>
        <translation>es ist bereits das erste</translation>
    </message>
    <message>
        <source>it is already the last</source>
        <translation>es ist bereits das letzte</translation>
    </message>
    <message>
        <source>only an element can be used in several places</source>
        <translation>nur ein Element lässt sich an mehreren Stellen verwenden</translation>
    </message>
    <message>
        <source>another %1 is already used in several places</source>
        <translation>ein anderes %1 wird bereits an mehreren Stellen verwendet</translation>
    </message>
    <message>
        <source>a DTD cannot allow children in any order</source>
        <translation>eine DTD kann keine Kinder in beliebiger Folge erlauben</translation>
    </message>
    <message>
        <source>that needs two children or more</source>
        <translation>dazu sind mindestens zwei Kinder nötig</translation>
    </message>
    <message>
        <source>a DTD cannot count occurrences</source>
        <translation>eine DTD kann Vorkommen nicht zählen</translation>
    </message>
    <message>
        <source>%1 has a default, so it is optional</source>
        <translation>%1 hat eine Vorgabe und ist daher optional</translation>
    </message>
    <message>
        <source>and %1 more</source>
        <translation>und %1 weitere</translation>
    </message>
    <message>
        <source>%1 of %2 tables, around %3</source>
        <translation>%1 von %2 Tabellen, rund um %3</translation>
    </message>
    <message>
        <source>only elements and attributes have names</source>
        <translation>nur Elemente und Attribute haben Namen</translation>
    </message>
    <message>
        <source>the schema already declares an element %1</source>
        <translation>das Schema deklariert bereits ein Element %1</translation>
    </message>
    <message>
        <source>choose another name, or drag that element here to use it in both places</source>
        <translation>einen anderen Namen wählen oder jenes Element hierher ziehen, um es an beiden Stellen zu verwenden</translation>
    </message>
    <message>
        <source>there already is a %1 beside %2</source>
        <translation>neben %2 gibt es bereits ein %1</translation>
    </message>
    <message>
        <source>an attribute always has a value</source>
        <translation>ein Attribut hat immer einen Wert</translation>
    </message>
    <message>
        <source>only elements and attributes have values</source>
        <translation>nur Elemente und Attribute haben Werte</translation>
    </message>
    <message>
        <source>a DTD cannot give a type to the text of an element</source>
        <translation>eine DTD kann dem Text eines Elements keinen Typ geben</translation>
    </message>
    <message>
        <source>text beside elements cannot have a type</source>
        <translation>Text neben Elementen kann keinen Typ haben</translation>
    </message>
    <message>
        <source>give the value an element of its own</source>
        <translation>dem Wert ein eigenes Element geben</translation>
    </message>
    <message>
        <source>XSD has no built-in type %1</source>
        <translation>XSD hat keinen eingebauten Typ %1</translation>
    </message>
    <message>
        <source>a DTD cannot say that a value is a %1</source>
        <translation>eine DTD kann nicht ausdrücken, dass ein Wert ein %1 ist</translation>
    </message>
    <message>
        <source>a DTD cannot list the value %1, which is not a single word</source>
        <translation>eine DTD kann den Wert %1 nicht aufzählen, da er kein einzelnes Wort ist</translation>
    </message>
    <message>
        <source>a DTD cannot describe an attribute</source>
        <translation>eine DTD kann ein Attribut nicht beschreiben</translation>
    </message>
    <message>
        <source>only elements and attributes have descriptions</source>
        <translation>nur Elemente und Attribute haben Beschreibungen</translation>
    </message>
    <message>
        <source>row %1 of espalier_columns makes no sense</source>
        <translation>Zeile %1 von espalier_columns ergibt keinen Sinn</translation>
    </message>
    <message>
        <source>%1 makes no sense in its bookkeeping</source>
        <translation>%1 ergibt in den Verwaltungstabellen keinen Sinn</translation>
    </message>
    <message>
        <source>espalier_type lacks the type %1</source>
        <translation>in espalier_type fehlt der Typ %1</translation>
    </message>
    <message>
        <source>the table %1 is missing</source>
        <translation>die Tabelle %1 fehlt</translation>
    </message>
    <message>
        <source>an element stands in more than one place</source>
        <translation>ein Element steht an mehr als einer Stelle</translation>
    </message>
    <message>
        <source>%1 of its rows cannot be reached from the root</source>
        <translation>%1 ihrer Zeilen sind von der Wurzel aus nicht erreichbar</translation>
    </message>
    <message>
        <source>the element %1 is missing, or has no type</source>
        <translation>das Element %1 fehlt oder hat keinen Typ</translation>
    </message>
    <message>
        <source>no table holds the root element</source>
        <translation>keine Tabelle enthält das Wurzelelement</translation>
    </message>
    <message>
        <source>this is not exactly one element</source>
        <translation>das ist nicht genau ein Element</translation>
    </message>
    <message>
        <source>write one, such as &lt;name&gt;text&lt;/name&gt;</source>
        <translation>eines schreiben, etwa &lt;name&gt;Text&lt;/name&gt;</translation>
    </message>
    <message>
        <source>the inline tables take no new elements, as they number them in document order</source>
        <translation>die Inline-Tabellen nehmen keine neuen Elemente auf, da sie sie in Dokumentreihenfolge nummerieren</translation>
    </message>
    <message>
        <source>use Edge++ or LILO</source>
        <translation>Edge++ oder LILO verwenden</translation>
    </message>
    <message>
        <source>%1 neither reads nor changes rows</source>
        <translation>%1 liest weder Zeilen noch ändert es welche</translation>
    </message>
    <message>
        <source>use SELECT, INSERT, UPDATE or DELETE</source>
        <translation>SELECT, INSERT, UPDATE oder DELETE verwenden</translation>
    </message>
    <message>
        <source>%1 has text among its children, so they all stay in one list</source>
        <translation>%1 hat Text zwischen seinen Kindern, daher bleiben alle in einer Liste</translation>
    </message>
    <message>
        <source>%1 can be nil, so its children stay in one list</source>
        <translation>%1 kann nil sein, daher bleiben seine Kinder in einer Liste</translation>
    </message>
    <message>
        <source>the content model of %1 is not 1-unambiguous</source>
        <translation>das Inhaltsmodell von %1 ist nicht 1-eindeutig</translation>
    </message>
    <message>
        <source>no transformation applies, so an automaton goes on checking it</source>
        <translation>keine Umformung ist anwendbar, daher prüft es weiterhin ein Automat</translation>
    </message>
    <message>
        <source>%1 would not be 1-unambiguous</source>
        <translation>%1 wäre nicht 1-eindeutig</translation>
    </message>
    <message>
        <source>%1 does not have one fixed type</source>
        <translation>%1 hat keinen festen Typ</translation>
    </message>
    <message>
        <source>%1 is recursive</source>
        <translation>%1 ist rekursiv</translation>
    </message>
    <message>
        <source>%1 has mixed content</source>
        <translation>%1 hat gemischten Inhalt</translation>
    </message>
    <message>
        <source>%1 takes attributes of any name</source>
        <translation>%1 nimmt Attribute beliebigen Namens</translation>
    </message>
    <message>
        <source>%1 is wide and stands in several places</source>
        <translation>%1 ist breit und steht an mehreren Stellen</translation>
    </message>
    <message>
        <source>the row has no room for %1</source>
        <translation>die Zeile hat keinen Platz für %1</translation>
    </message>
    <message>
        <source>no table holds the type %1</source>
        <translation>keine Tabelle enthält den Typ %1</translation>
    </message>
    <message>
        <source>the table %1 and its bookkeeping disagree on the node %2</source>
        <translation>die Tabelle %1 und die Verwaltungstabellen widersprechen sich beim Knoten %2</translation>
    </message>
    <message>
        <source>%1 holds only text, so its column can hold that</source>
        <translation>%1 enthält nur Text, also kann seine Spalte ihn aufnehmen</translation>
    </message>
    <message>
        <source>there is at most one %1, so it goes into the row of %2</source>
        <translation>es gibt höchstens ein %1, also kommt es in die Zeile von %2</translation>
    </message>
    <message>
        <source>there is at most one %1; but %2, so the pair is kept in the child&apos;s own row</source>
        <translation>es gibt höchstens ein %1; aber %2, daher steht das Paar in der eigenen Zeile des Kindes</translation>
    </message>
    <message>
        <source>%1 is not a single element</source>
        <translation>%1 ist kein einzelnes Element</translation>
    </message>
    <message>
        <source>there are %1 alternatives</source>
        <translation>es gibt %1 Alternativen</translation>
    </message>
    <message>
        <source>each alternative is one element, so each gets a column, and a CHECK allows only one</source>
        <translation>jede Alternative ist ein Element, also erhält jede eine Spalte, und ein CHECK erlaubt nur eine</translation>
    </message>
    <message>
        <source>each alternative is one element; but %1, so the pair is kept in the child&apos;s own row</source>
        <translation>jede Alternative ist ein Element; aber %1, daher steht das Paar in der eigenen Zeile des Kindes</translation>
    </message>
    <message>
        <source>%1 or its content can be absent</source>
        <translation>%1 oder sein Inhalt kann fehlen</translation>
    </message>
    <message>
        <source>there is always one %1, so it needs no row, and its content can take its place</source>
        <translation>es gibt immer ein %1, also braucht es keine Zeile, und sein Inhalt kann an seine Stelle treten</translation>
    </message>
    <message>
        <source>%1 repeats, so its elements get rows, each with its position</source>
        <translation>%1 wiederholt sich, also erhalten seine Elemente Zeilen, jede mit ihrer Position</translation>
    </message>
    <message>
        <source>%1 branches are too many for this table</source>
        <translation>%1 Zweige sind zu viele für diese Tabelle</translation>
    </message>
    <message>
        <source>a column says which branch of %1 a row takes, and each branch is laid out by itself</source>
        <translation>eine Spalte sagt, welchen Zweig von %1 eine Zeile nimmt, und jeder Zweig wird für sich angelegt</translation>
    </message>
    <message>
        <source>row %1 of espalier_markup makes no sense</source>
        <translation>Zeile %1 von espalier_markup ergibt keinen Sinn</translation>
    </message>
    <message>
        <source>the table %1 has the node number %2, which is not free</source>
        <translation>die Tabelle %1 enthält die Knotennummer %2, die nicht frei ist</translation>
    </message>
    <message>
        <source>node %1 in the table %2 has the parent %3, which is missing or ends before it</source>
        <translation>der Knoten %1 in der Tabelle %2 hat den Elternknoten %3, der fehlt oder vor ihm endet</translation>
    </message>
    <message>
        <source>espalier_schema holds no schema</source>
        <translation>espalier_schema enthält kein Schema</translation>
    </message>
    <message>
        <source>the stored schema cannot be read, so changes are checked only as far as SQL can: %1</source>
        <translation>das gespeicherte Schema ist nicht lesbar, daher werden Änderungen nur geprüft, soweit SQL es kann: %1</translation>
    </message>
    <message>
        <source>validate the result against the schema</source>
        <translation>das Ergebnis gegen das Schema validieren</translation>
    </message>
    <message>
        <source>a change to the tables has made the document invalid, so undo or mend it</source>
        <translation>eine Änderung der Tabellen hat das Dokument ungültig gemacht; rückgängig machen oder berichtigen</translation>
    </message>
    <message>
        <source>these tables hold only valid documents, so mend it or use the inline scheme</source>
        <translation>diese Tabellen enthalten nur gültige Dokumente; berichtigen oder das Speicherschema inline verwenden</translation>
    </message>
    <message>
        <source>name a file that shred has written</source>
        <translation>eine Datei nennen, die shred geschrieben hat</translation>
    </message>
    <message>
        <source>a database must be a regular file</source>
        <translation>eine Datenbank muss eine gewöhnliche Datei sein</translation>
    </message>
    <message>
        <source>this is not a SQLite file</source>
        <translation>das ist keine SQLite-Datei</translation>
    </message>
    <message>
        <source>the file is damaged, so undo the change to it or shred the document again</source>
        <translation>die Datei ist beschädigt; die Änderung rückgängig machen oder das Dokument neu zerlegen</translation>
    </message>
    <message>
        <source>this SQLite file holds no document that Espalier stored</source>
        <translation>diese SQLite-Datei enthält kein von Espalier gespeichertes Dokument</translation>
    </message>
    <message>
        <source>espalier_format gives no version</source>
        <translation>espalier_format nennt keine Version</translation>
    </message>
    <message>
        <source>this file has format version %1, and this program reads up to %2</source>
        <translation>diese Datei hat die Formatversion %1, und dieses Programm liest bis %2</translation>
    </message>
    <message>
        <source>SQLite finds corrupt pages</source>
        <translation>SQLite findet beschädigte Seiten</translation>
    </message>
    <message>
        <source>the table %1 lacks the column %2</source>
        <translation>der Tabelle %1 fehlt die Spalte %2</translation>
    </message>
    <message>
        <source>open it with a newer version of Espalier</source>
        <translation>mit einer neueren Version von Espalier öffnen</translation>
    </message>
    <message>
        <source>the schema has no type %1</source>
        <translation>das Schema hat keinen Typ %1</translation>
    </message>
    <message>
        <source>%1, not the text %2</source>
        <translation>%1, nicht der Text %2</translation>
    </message>
    <message>
        <source>XML cannot hold %1 before the root element</source>
        <translation>XML kann %1 nicht vor dem Wurzelelement enthalten</translation>
    </message>
    <message>
        <source>XML cannot hold %1 in or after the element %2</source>
        <translation>XML kann %1 nicht in oder nach dem Element %2 enthalten</translation>
    </message>
    <message>
        <source>kinds take no account of keys and references, and their result is not valid: %1</source>
        <translation>Bauformen berücksichtigen keine Schlüssel und Verweise, und ihr Ergebnis ist ungültig: %1</translation>
    </message>
    <message>
        <source>%1 in rule %2</source>
        <translation>%1 in der Regel %2</translation>
    </message>
    <message>
        <source>rule %1</source>
        <translation>Regel %1</translation>
    </message>
    <message>
        <source>this kind was used: with its constants, every firing has a way to match</source>
        <translation>diese Bauform wurde verwendet: mit ihren Konstanten passt jede Regelanwendung auf eine Weise</translation>
    </message>
    <message>
        <source>a pattern would have to reach across the edge of a port, so wider kinds were tried</source>
        <translation>ein Muster müsste über den Rand eines Anschlusses reichen, daher wurden weitere Bauformen versucht</translation>
    </message>
    <message>
        <source>a port got more pieces than the schema allows, so kinds that fix them were tried</source>
        <translation>ein Anschluss erhielt mehr Stücke, als das Schema erlaubt, daher wurden Bauformen versucht, die sie festlegen</translation>
    </message>
    <message>
        <source>kinds choose each element&apos;s type, so they cannot take %1</source>
        <translation>Bauformen wählen den Typ jedes Elements selbst und können daher %1 nicht übernehmen</translation>
    </message>
    <message>
        <source>leave it out, or name every step of the target patterns</source>
        <translation>weglassen oder jeden Schritt der Zielmuster benennen</translation>
    </message>
    <message>
        <source>the value of %1 is all the text under it, and it has child elements</source>
        <translation>der Wert von %1 ist der ganze Text darunter, und es hat Kindelemente</translation>
    </message>
    <message>
        <source>no placeholder of the type %1 was found</source>
        <translation>es fand sich kein Platzhalter des Typs %1</translation>
    </message>
    <message>
        <source>give each value of that type in a rule</source>
        <translation>jeden Wert dieses Typs in einer Regel angeben</translation>
    </message>
    <message>
        <source>split the rule, or run it with Espalier</source>
        <translation>die Regel aufteilen oder mit Espalier ausführen</translation>
    </message>
    <message>
        <source>a solution would have to give a value to what &quot;new&quot; invents, or relate &quot;has&quot; to =</source>
        <translation>eine Lösung müsste dem, was &quot;new&quot; erfindet, einen Wert geben oder &quot;has&quot; mit = in Beziehung setzen</translation>
    </message>
    <message>
        <source>use a variable in place of &quot;new&quot; there, and give each list either whole or by tokens</source>
        <translation>dort statt &quot;new&quot; eine Variable verwenden und jede Liste entweder ganz oder als Token angeben</translation>
    </message>
    <message>
        <source>the kernel solver does not apply: rule %1 wants a value of the source to differ from one in a fixed place, and then no few firings can stand for all</source>
        <translation>der Löser kernel ist nicht anwendbar: die Regel %1 verlangt, dass ein Quellwert von einem an fester Stelle abweicht, und dann können nicht wenige Anwendungen für alle stehen</translation>
    </message>
    <message>
        <source>use the branching solver</source>
        <translation>den Löser branching verwenden</translation>
    </message>
    <message>
        <source>the search passed the limit &quot;%1&quot; of %2</source>
        <translation>die Suche hat die Grenze „%1“ von %2 überschritten</translation>
    </message>
    <message>
        <source>there may be a solution; name more steps of the target patterns, or try another solver</source>
        <translation>es kann eine Lösung geben; mehr Schritte der Zielmuster benennen oder einen anderen Löser versuchen</translation>
    </message>
    <message>
        <source>the target has no room for rule %1</source>
        <translation>das Ziel hat keinen Platz für die Regel %1</translation>
    </message>
    <message>
        <source>the target has no room for rule %1 with %2</source>
        <translation>das Ziel hat keinen Platz für die Regel %1 mit %2</translation>
    </message>
    <message>
        <source>keep some firings out with a where, or map them to nodes that can repeat</source>
        <translation>einige Anwendungen mit where ausschließen oder auf Knoten abbilden, die sich wiederholen dürfen</translation>
    </message>
    <message>
        <source>that firing of rule %1 comes from here</source>
        <translation>jene Anwendung der Regel %1 kommt von hier</translation>
    </message>
    <message>
        <source>%1 is taken by %2, from here through rule %3</source>
        <translation>%1 ist durch %2 belegt, von hier über die Regel %3</translation>
    </message>
    <message>
        <source>its pattern does not fit into %1</source>
        <translation>ihr Muster passt nicht in %1</translation>
    </message>
    <message>
        <source>in %1 it would need, for one, that %2</source>
        <translation>in %1 müsste unter anderem gelten: %2</translation>
    </message>
    <message>
        <source>the target schema has no finite valid document</source>
        <translation>das Zielschema hat kein endliches gültiges Dokument</translation>
    </message>
    <message>
        <source>every other way to place the firings fails too</source>
        <translation>jede andere Verteilung der Anwendungen scheitert ebenfalls</translation>
    </message>
    <message>
        <source>the bytes here do not fit the file&apos;s encoding (%1)</source>
        <translation>die Bytes hier passen nicht zur Kodierung der Datei (%1)</translation>
    </message>
    <message>
        <source>save the file as UTF-8, or name its real encoding in the first line, as in &lt;?xml version=&quot;1.0&quot; encoding=&quot;windows-1252&quot;?&gt;</source>
        <translation>die Datei als UTF-8 speichern oder ihre wirkliche Kodierung in der ersten Zeile nennen, etwa &lt;?xml version=&quot;1.0&quot; encoding=&quot;windows-1252&quot;?&gt;</translation>
    </message>
    <message>
        <source>the entity %1 is not declared</source>
        <translation>die Entität %1 ist nicht deklariert</translation>
    </message>
    <message>
        <source>declare it in the DTD, or write the character itself</source>
        <translation>in der DTD deklarieren oder das Zeichen selbst schreiben</translation>
    </message>
    <message>
        <source>an XML document must start with an element, and none starts here</source>
        <translation>ein XML-Dokument muss mit einem Element beginnen, und hier beginnt keines</translation>
    </message>
    <message>
        <source>check that this is the right file, and remove any text before the first &lt;</source>
        <translation>prüfen, ob das die richtige Datei ist, und Text vor dem ersten &lt; entfernen</translation>
    </message>
    <message>
        <source>this is not well-formed XML: %1</source>
        <translation>das ist kein wohlgeformtes XML: %1</translation>
    </message>
    <message>
        <source>mend the markup here</source>
        <translation>das Markup hier berichtigen</translation>
    </message>
    <message>
        <source>the external entity %1 is not a local file</source>
        <translation>die externe Entität %1 ist keine lokale Datei</translation>
    </message>
    <message>
        <source>the entity %1 would read the file %2</source>
        <translation>die Entität %1 würde die Datei %2 lesen</translation>
    </message>
    <message>
        <source>if you trust this document, allow that with --external-entities</source>
        <translation>wenn Sie diesem Dokument trauen, das mit --external-entities erlauben</translation>
    </message>
    <message>
        <source>the file is empty</source>
        <translation>die Datei ist leer</translation>
    </message>
    <message>
        <source>check the path</source>
        <translation>den Pfad prüfen</translation>
    </message>
    <message>
        <source>this is not well-formed XML</source>
        <translation>das ist kein wohlgeformtes XML</translation>
    </message>
    <message>
        <source>the file&apos;s name does not tell its format</source>
        <translation>der Dateiname verrät das Format nicht</translation>
    </message>
    <message>
        <source>end it in .svg, .png or .pdf</source>
        <translation>ihn auf .svg, .png oder .pdf enden lassen</translation>
    </message>
    <message>
        <source>the picture could not be drawn</source>
        <translation>das Bild ließ sich nicht zeichnen</translation>
    </message>
    <message>
        <source>export it as SVG</source>
        <translation>als SVG exportieren</translation>
    </message>
    <message>
        <source>%1 has the target namespace %2, but %3 is wanted here</source>
        <translation>%1 hat den Zielnamensraum %2, hier wird aber %3 verlangt</translation>
    </message>
    <message>
        <source>For now each %1 gets its own %2. Connect %2 or one of its fields to keep them together.</source>
        <translation>Vorerst erhält jedes %1 ein eigenes %2. Verbinden Sie %2 oder eines seiner Felder, damit sie zusammenbleiben.</translation>
    </message>
    <message>
        <source>this keeps the lists of each %1 together; to merge by a field instead, choose Group by This on it</source>
        <translation>so bleiben die Listen jedes %1 zusammen; um stattdessen nach einem Feld zu verschmelzen, wählen Sie dort „Danach gruppieren“</translation>
    </message>
    <message>
        <source>the identity of %1</source>
        <translation>die Identität von %1</translation>
    </message>
    <message>
        <source>an attribute has no identity of its own</source>
        <translation>ein Attribut hat keine eigene Identität</translation>
    </message>
    <message>
        <source>give it to its element</source>
        <translation>sie seinem Element geben</translation>
    </message>
    <message>
        <source>only a step in &quot;to&quot; can be given an identity</source>
        <translation>nur ein Schritt in „to“ kann eine Identität erhalten</translation>
    </message>
    <message>
        <source>to name the node, write as $name</source>
        <translation>um den Knoten zu benennen, as $name schreiben</translation>
    </message>
    <message>
        <source>The matches without a null</source>
        <translation>Die Treffer ohne Nullwert</translation>
    </message>
    <message>
        <source>The one row of the outermost element</source>
        <translation>Die eine Zeile des äußersten Elements</translation>
    </message>
    <message>
        <source>The matches of one for</source>
        <translation>Die Treffer eines for</translation>
    </message>
    <message>
        <source>The distinct bindings, each of which stands for a Skolem term</source>
        <translation>Die verschiedenen Bindungen, von denen jede für einen Skolem-Term steht</translation>
    </message>
    <message>
        <source>a null</source>
        <translation>ein Nullwert</translation>
    </message>
    <message>
        <source>forest port</source>
        <translation>Wald-Anschluss</translation>
    </message>
    <message>
        <source>tree port</source>
        <translation>Baum-Anschluss</translation>
    </message>
    <message>
        <source>context port</source>
        <translation>Kontext-Anschluss</translation>
    </message>
    <message>
        <source>padding</source>
        <translation>Füllung</translation>
    </message>
    <message>
        <source>all covered</source>
        <translation>alle abgedeckt</translation>
    </message>
    <message>
        <source>no clause is left</source>
        <translation>keine Klausel bleibt übrig</translation>
    </message>
    <message>
        <source>not covered</source>
        <translation>nicht abgedeckt</translation>
    </message>
    <message>
        <source>cells that got a leading &apos; so that no spreadsheet runs them: %1</source>
        <translation>Zellen, denen ein &apos; vorangestellt wurde, damit keine Tabellenkalkulation sie ausführt: %1</translation>
    </message>
    <message>
        <source>--exact writes them as they are</source>
        <translation>--exact schreibt sie unverändert</translation>
    </message>
    <message>
        <source>the result would hold %1, which cannot be checked without %2</source>
        <translation>das Ergebnis enthielte %1, was sich ohne %2 nicht prüfen lässt</translation>
    </message>
    <message>
        <source>the document is not valid, and may have been stored so with --lenient</source>
        <translation>das Dokument ist ungültig und wurde vielleicht mit --lenient so gespeichert</translation>
    </message>
    <message>
        <source>%1 of node %2 differs from the content that it is a copy of</source>
        <translation>%1 von Knoten %2 weicht von dem Inhalt ab, dessen Kopie es ist</translation>
    </message>
    <message>
        <source>the new text in %1 of node %2 does not show where the element&apos;s children stand</source>
        <translation>der neue Text in %1 von Knoten %2 zeigt nicht, wo die Kinder des Elements stehen</translation>
    </message>
    <message>
        <source>keep each child&apos;s text in it once, and change or delete a child in its own row</source>
        <translation>lassen Sie den Text jedes Kindes genau einmal darin stehen, und ändern oder löschen Sie ein Kind in seiner eigenen Zeile</translation>
    </message>
    <message>
        <source>set it to NULL to publish that content, and shred the result to edit such text</source>
        <translation>setzen Sie es auf NULL, um diesen Inhalt auszugeben, und speichern Sie das Ergebnis mit shred neu, um solchen Text zu ändern</translation>
    </message>
    <message>
        <source>the text of its children was published</source>
        <translation>ausgegeben wurde der Text seiner Kinder</translation>
    </message>
    <message>
        <source>its fallback is used</source>
        <translation>stattdessen gilt ihr Fallback</translation>
    </message>
    <message>
        <source>xi:include is not supported with %1=%2</source>
        <translation>xi:include wird mit %1=%2 nicht unterstützt</translation>
    </message>
    <message>
        <source>include a whole file by its path, or expand the document first with xmllint --xinclude</source>
        <translation>binden Sie eine ganze Datei über ihren Pfad ein, oder lösen Sie das Dokument vorher mit xmllint --xinclude auf</translation>
    </message>
    <message>
        <source>xi:include would read the file %1</source>
        <translation>xi:include würde die Datei %1 lesen</translation>
    </message>
    <message>
        <source>xi:include is not supported as the root element</source>
        <translation>xi:include wird als Wurzelelement nicht unterstützt</translation>
    </message>
    <message>
        <source>read %1 instead</source>
        <translation>lesen Sie stattdessen %1</translation>
    </message>
    <message>
        <source>the included file %1 is not a local file</source>
        <translation>die eingebundene Datei %1 ist keine lokale Datei</translation>
    </message>
    <message>
        <source>%1 has a character that XML cannot hold</source>
        <translation>%1 enthält ein Zeichen, das XML nicht aufnehmen kann</translation>
    </message>
    <message>
        <source>remove its control characters</source>
        <translation>entfernen Sie die Steuerzeichen</translation>
    </message>
    <message>
        <source>%1 would include itself</source>
        <translation>%1 würde sich selbst einbinden</translation>
    </message>
    <message>
        <source>remove one xi:include of the loop</source>
        <translation>entfernen Sie ein xi:include der Schleife</translation>
    </message>
    <message>
        <source>%1.%2 of node %3 has a value, but its element is absent</source>
        <translation>%1.%2 von Knoten %3 hat einen Wert, aber sein Element fehlt</translation>
    </message>
    <message>
        <source>set it to NULL again, and use Edge++ or LILO to add elements</source>
        <translation>setzen Sie es wieder auf NULL, und fügen Sie Elemente mit Edge++ oder LILO hinzu</translation>
    </message>
    <message>
        <source>the stored schema lacks %1, so a part of the document is not checked</source>
        <translation>dem gespeicherten Schema fehlt %1, daher wird ein Teil des Dokuments nicht geprüft</translation>
    </message>
    <message>
        <source>put the schema file that declares it beside the others, or map it in an XML catalog</source>
        <translation>legen Sie die Schemadatei, die es deklariert, zu den anderen, oder ordnen Sie sie in einem XML-Katalog zu</translation>
    </message>
    <message>
        <source>the schema asks for %1 here</source>
        <translation>hier verlangt das Schema %1</translation>
    </message>
    <message>
        <source>%1 needs a value of type %2 and has none, so %3 would be made up</source>
        <translation>%1 braucht einen Wert vom Typ %2 und hat keinen, daher würde %3 erfunden</translation>
    </message>
    <message>
        <source>%1 needs a value of type %2 and has none, so %4 values such as %3 would be made up</source>
        <translation>%1 braucht einen Wert vom Typ %2 und hat keinen, daher würden %4 Werte wie %3 erfunden</translation>
    </message>
    <message>
        <source>give it one in a rule, as in %1 = $value, or say that this is meant with the line: %2</source>
        <translation>in einer Regel einen Wert angeben, etwa %1 = $value, oder es mit dieser Zeile erlauben: %2</translation>
    </message>
    <message>
        <source>%1 computes it</source>
        <translation>%1 berechnet ihn</translation>
    </message>
    <message>
        <source>%1 reads %2, and cannot take %3 of its values</source>
        <translation>%1 liest %2 und kann %3 der Werte nicht verwenden</translation>
    </message>
    <message>
        <source>there is no finding %1</source>
        <translation>es gibt keinen Befund %1</translation>
    </message>
    <message>
        <source>%1 is a divisor, and nothing can be divided by it</source>
        <translation>%1 ist ein Divisor, durch den sich nicht teilen lässt</translation>
    </message>
    <message>
        <source>%1 is used as a number, but is none</source>
        <translation>%1 wird als Zahl verwendet, ist aber keine</translation>
    </message>
    <message>
        <source>%1 is compared with a value of type %2, but is none</source>
        <translation>%1 wird mit einem Wert vom Typ %2 verglichen, ist aber keiner</translation>
    </message>
    <message>
        <source>mend the value, or let it count as missing with the line: %1</source>
        <translation>den Wert berichtigen oder ihn mit dieser Zeile als fehlend gelten lassen: %1</translation>
    </message>
    <message>
        <source>mend the value, say what stands in for it as in coalesce(%1, 0), or let it count as missing with the line: %2</source>
        <translation>den Wert berichtigen, einen Ersatz angeben wie in coalesce(%1, 0), oder ihn mit dieser Zeile als fehlend gelten lassen: %2</translation>
    </message>
    <message>
        <source>%1 repeats, so the rule fires for each one that passes.</source>
        <translation>%1 wiederholt sich, daher greift die Regel für jedes, das die Bedingung erfüllt.</translation>
    </message>
    <message>
        <source>Add an allow line</source>
        <translation>allow-Zeile hinzufügen</translation>
    </message>
    <message>
        <source>Values that the query cannot take: any stops it</source>
        <translation>Werte, mit denen die Abfrage nicht rechnen kann: Jeder hält sie an</translation>
    </message>
    <message>
        <source>mend the value, or let it count as NULL with --allow unconverted, in a project with the line: %1</source>
        <translation>den Wert berichtigen oder ihn mit --allow unconverted als NULL gelten lassen, in einem Projekt mit der Zeile: %1</translation>
    </message>
    <message>
        <source>mend the value, say what stands in for it as in coalesce(%1, 0), or let it count as NULL with --allow unconverted, in a project with the line: %2</source>
        <translation>den Wert berichtigen, einen Ersatz angeben wie in coalesce(%1, 0), oder ihn mit --allow unconverted als NULL gelten lassen, in einem Projekt mit der Zeile: %2</translation>
    </message>
    <message>
        <source>kinds cannot take the condition of %1 in rule %2</source>
        <translation>Bauformen können die Bedingung von %1 in Regel %2 nicht verarbeiten</translation>
    </message>
    <message>
        <source>kinds take no account of the identity of %1 in rule %2</source>
        <translation>Bauformen berücksichtigen die Identität von %1 in Regel %2 nicht</translation>
    </message>
    <message>
        <source>kinds cannot take a loop inside rule %1</source>
        <translation>Bauformen können keine Schleife innerhalb der Regel %1 verarbeiten</translation>
    </message>
    <message>
        <source>here is another</source>
        <translation>hier ist ein weiterer</translation>
    </message>
    <message>
        <source>rule %1 copies it</source>
        <translation>Regel %1 kopiert ihn</translation>
    </message>
    <message>
        <source>rule %1 skips one %2, as it has no %3</source>
        <translation>Regel %1 übergeht ein %2, weil ihm %3 fehlt</translation>
    </message>
    <message>
        <source>rule %1 skips %4 of %2, as they have no %3</source>
        <translation>Regel %1 übergeht %4-mal %2, weil %3 fehlt</translation>
    </message>
    <message>
        <source>to take them too, write %1; or say that this is meant with the line: %2</source>
        <translation>%1 schreiben, um auch diese zu übernehmen, oder es mit dieser Zeile erlauben: %2</translation>
    </message>
    <message>
        <source>this one is skipped</source>
        <translation>dieser Knoten wird übergangen</translation>
    </message>
    <message>
        <source>rule %1 fires for each pair of %2 and %3, which nothing joins, so it writes their members again and again</source>
        <translation>Regel %1 greift für jedes Paar aus %2 und %3, die nichts verbindet, und schreibt deren Einträge daher mehrfach</translation>
    </message>
    <message>
        <source>the list starts here</source>
        <translation>hier beginnt die Liste</translation>
    </message>
    <message>
        <source>%1 needs a value and has none, so it is written as %2</source>
        <translation>%1 braucht einen Wert und hat keinen, daher wird %2 geschrieben</translation>
    </message>
    <message>
        <source>%1 needs a value and has none, so %3 are written such as %2</source>
        <translation>%1 braucht einen Wert und hat keinen, daher werden %3 Werte wie %2 geschrieben</translation>
    </message>
    <message>
        <source>the tables of a copy follow the paths that a document has</source>
        <translation>die Tabellen einer Kopie richten sich nach den Pfaden eines Dokuments</translation>
    </message>
    <message>
        <source>add a line such as: document &quot;sample.xml&quot;</source>
        <translation>eine Zeile wie diese hinzufügen: document &quot;sample.xml&quot;</translation>
    </message>
    <message>
        <source>only an XML Schema has a location, and this is a DTD</source>
        <translation>nur ein XML Schema hat einen Ort, und dies ist eine DTD</translation>
    </message>
    <message>
        <source>a location is one URI</source>
        <translation>ein Ort ist genau ein URI</translation>
    </message>
    <message>
        <source>write %1 for a space</source>
        <translation>%1 für ein Leerzeichen schreiben</translation>
    </message>
    <message>
        <source>the project has no parameter %1</source>
        <translation>das Projekt hat keinen Parameter %1</translation>
    </message>
    <message>
        <source>add the line: param $%1</source>
        <translation>diese Zeile hinzufügen: param $%1</translation>
    </message>
    <message>
        <source>%1 is a template, so it makes nodes and has no value</source>
        <translation>%1 ist eine Vorlage, erzeugt also Knoten und hat keinen Wert</translation>
    </message>
    <message>
        <source>call it between the brackets of an element</source>
        <translation>sie zwischen den Klammern eines Elements aufrufen</translation>
    </message>
    <message>
        <source>this is a value, so it has no name</source>
        <translation>dies ist ein Wert und hat daher keinen Namen</translation>
    </message>
    <message>
        <source>name the node with as $name, or with for $name in</source>
        <translation>den Knoten mit as $name oder mit for $name in benennen</translation>
    </message>
    <message>
        <source>&quot;instead of&quot; can copy only the node that it stands for, or one under it</source>
        <translation>„instead of“ kann nur den Knoten kopieren, für den es steht, oder einen darunter</translation>
    </message>
    <message>
        <source>start from the variable of its last step</source>
        <translation>von der Variablen seines letzten Schritts ausgehen</translation>
    </message>
    <message>
        <source>%1 has no place in %2, so it cannot be copied</source>
        <translation>%1 hat in %2 keinen Platz und kann daher nicht kopiert werden</translation>
    </message>
    <message>
        <source>say what becomes of it, or drop it with the line: %1</source>
        <translation>angeben, was daraus wird, oder es mit dieser Zeile weglassen: %1</translation>
    </message>
    <message>
        <source>%1 is a word of the language</source>
        <translation>%1 ist ein Wort der Sprache</translation>
    </message>
    <message>
        <source>%1 already has an entry for %2</source>
        <translation>%1 hat schon einen Eintrag für %2</translation>
    </message>
    <message>
        <source>remove one of the two</source>
        <translation>einen der beiden entfernen</translation>
    </message>
    <message>
        <source>%1 calls itself</source>
        <translation>%1 ruft sich selbst auf</translation>
    </message>
    <message>
        <source>%1 calls itself through %2</source>
        <translation>%1 ruft sich über %2 selbst auf</translation>
    </message>
    <message>
        <source>to go through a recursive structure, use copy with &quot;instead of&quot;</source>
        <translation>für eine rekursive Struktur copy mit „instead of“ verwenden</translation>
    </message>
    <message>
        <source>%1 is a function, so it has a value and makes no nodes</source>
        <translation>%1 ist eine Funktion, hat also einen Wert und erzeugt keine Knoten</translation>
    </message>
    <message>
        <source>give its value to a node, as in name = %1(…), or . = %1(…)</source>
        <translation>ihren Wert einem Knoten geben, etwa name = %1(…) oder . = %1(…)</translation>
    </message>
    <message>
        <source>there is no template %1</source>
        <translation>es gibt keine Vorlage %1</translation>
    </message>
    <message>
        <source>add one: template %1(…) { … }</source>
        <translation>eine hinzufügen: template %1(…) { … }</translation>
    </message>
    <message>
        <source>position() counts a loop only after its clauses</source>
        <translation>position() zählt eine Schleife erst nach ihren Klauseln</translation>
    </message>
    <message>
        <source>use it in what the loop makes, as in: if (position() &lt;= 3) then …</source>
        <translation>es in dem verwenden, was die Schleife erzeugt, etwa: if (position() &lt;= 3) then …</translation>
    </message>
    <message>
        <source>bind the node&apos;s value with = $value</source>
        <translation>den Wert des Knotens mit = $value binden</translation>
    </message>
    <message>
        <source>make it a parameter, and pass it in</source>
        <translation>sie zum Parameter machen und übergeben</translation>
    </message>
    <message>
        <source>$%1 is an invented value, so a group cannot gather it</source>
        <translation>$%1 ist ein erfundener Wert, den eine Gruppe nicht sammeln kann</translation>
    </message>
    <message>
        <source>move its let after the group</source>
        <translation>sein let hinter die Gruppierung verschieben</translation>
    </message>
    <message>
        <source>text() gives all of one element&apos;s own pieces of text</source>
        <translation>text() liefert alle eigenen Textstücke eines Elements</translation>
    </message>
    <message>
        <source>write element/text(), and take one piece with first or last</source>
        <translation>element/text() schreiben und ein Stück mit first oder last wählen</translation>
    </message>
    <message>
        <source>%1 has no text of its own</source>
        <translation>%1 hat keinen eigenen Text</translation>
    </message>
    <message>
        <source>for all the text under it, leave out the text()</source>
        <translation>für den ganzen Text darunter das text() weglassen</translation>
    </message>
    <message>
        <source>to copy from a path that starts with /, put that path in parentheses</source>
        <translation>einen Pfad, der mit / beginnt, zum Kopieren in runde Klammern setzen</translation>
    </message>
    <message>
        <source>a query has only patterns, as no answer would be certain that needs all nodes</source>
        <translation>eine Abfrage hat nur Muster, denn keine Antwort wäre sicher, die alle Knoten braucht</translation>
    </message>
    <message>
        <source>bind the value in a pattern, as in name = $value, or compute it in a rule</source>
        <translation>den Wert in einem Muster binden, etwa name = $value, oder ihn in einer Regel berechnen</translation>
    </message>
    <message>
        <source>this is a value, so nothing is under it</source>
        <translation>dies ist ein Wert, unter dem nichts liegt</translation>
    </message>
    <message>
        <source>this needs the nodes that the same pattern finds, so it cannot test them</source>
        <translation>dies braucht die Knoten, die dasselbe Muster findet, und kann sie daher nicht prüfen</translation>
    </message>
    <message>
        <source>a path after = needs parentheses</source>
        <translation>ein Pfad nach = braucht runde Klammern</translation>
    </message>
    <message>
        <source>write %1</source>
        <translation>%1 schreiben</translation>
    </message>
    <message>
        <source>$%1 is a parameter, and no value of the solution</source>
        <translation>$%1 ist ein Parameter und kein Wert der Lösung</translation>
    </message>
    <message>
        <source>select a variable that &quot;from&quot; binds</source>
        <translation>eine Variable wählen, die „from“ bindet</translation>
    </message>
    <message>
        <source>%1 gives several values here, where one is needed</source>
        <translation>%1 liefert hier mehrere Werte, wo einer gebraucht wird</translation>
    </message>
    <message>
        <source>the lookup %1 has no entry for %2</source>
        <translation>die Tabelle %1 hat keinen Eintrag für %2</translation>
    </message>
    <message>
        <source>%1 is not in a form that %2 can read</source>
        <translation>%1 hat keine Form, die %2 lesen kann</translation>
    </message>
    <message>
        <source>add an entry, end the lookup with else = &quot;…&quot;, or let it count as missing with the line: %1</source>
        <translation>einen Eintrag hinzufügen, die Tabelle mit else = &quot;…&quot; abschließen oder den Wert mit dieser Zeile als fehlend gelten lassen: %1</translation>
    </message>
    <message>
        <source>list the parameters here, in parentheses</source>
        <translation>hier die Parameter in runden Klammern aufzählen</translation>
    </message>
    <message>
        <source>put the else last</source>
        <translation>das else ans Ende stellen</translation>
    </message>
    <message>
        <source>&quot;instead of&quot; takes one pattern</source>
        <translation>„instead of“ nimmt genau ein Muster</translation>
    </message>
    <message>
        <source>to divide, write div</source>
        <translation>zum Teilen div schreiben</translation>
    </message>
    <message>
        <source>give the key a name, as in: group by $key = $%1/…</source>
        <translation>dem Schlüssel einen Namen geben, etwa: group by $key = $%1/…</translation>
    </message>
    <message>
        <source>move this clause before the order by</source>
        <translation>diese Klausel vor das order by verschieben</translation>
    </message>
    <message>
        <source>start a statement with source, target, document, namespace, key, dependency, allow, param, lookup, function, template, instead of, rule, query, sql or test</source>
        <translation>eine Anweisung mit source, target, document, namespace, key, dependency, allow, param, lookup, function, template, instead of, rule, query, sql oder test beginnen</translation>
    </message>
    <message>
        <source>go through its members with $member in %1, or go on with /</source>
        <translation>ihre Einträge mit $member in %1 durchlaufen oder mit / fortfahren</translation>
    </message>
    <message>
        <source>put the whole expression in parentheses</source>
        <translation>den ganzen Ausdruck in runde Klammern setzen</translation>
    </message>
    <message>
        <source>the parameter %1 has no value</source>
        <translation>der Parameter %1 hat keinen Wert</translation>
    </message>
    <message>
        <source>give it one with --param %1=VALUE, or a default with: param $%1 = &quot;…&quot;</source>
        <translation>ihn mit --param %1=WERT angeben oder ihm eine Vorgabe geben: param $%1 = &quot;…&quot;</translation>
    </message>
    <message>
        <source>the value of %1 holds a character that XML does not allow</source>
        <translation>der Wert von %1 enthält ein Zeichen, das XML nicht erlaubt</translation>
    </message>
    <message>
        <source>rule %1 never fires</source>
        <translation>Regel %1 greift nie</translation>
    </message>
    <message>
        <source>rule %1 never fires: its last match is lost at %2</source>
        <translation>Regel %1 greift nie: Ihr letzter Treffer geht bei %2 verloren</translation>
    </message>
    <message>
        <source>kinds cannot take a copy, or a value with a condition, in rule %1</source>
        <translation>Bauformen können in Regel %1 keine Kopie und keinen Wert mit einer Bedingung verarbeiten</translation>
    </message>
    <message>
        <source>run it on the documents that matter, with a test for each</source>
        <translation>es mit den wichtigen Dokumenten ausführen, mit einem Test für jedes</translation>
    </message>
    <message>
        <source>the kinds of the source cannot take a parameter</source>
        <translation>die Bauformen der Quelle können keinen Parameter verarbeiten</translation>
    </message>
    <message>
        <source>the kinds of the source cannot take a loop or a total in rule %1</source>
        <translation>die Bauformen der Quelle können in Regel %1 keine Schleife und keine Summe verarbeiten</translation>
    </message>
    <message>
        <source>the kinds of the source cannot take %1 as rule %2 has it</source>
        <translation>die Bauformen der Quelle können %1 nicht so verarbeiten, wie es in Regel %2 steht</translation>
    </message>
    <message>
        <source>for each word %1 of %2</source>
        <translation>für jedes Wort %1 von %2</translation>
    </message>
    <message>
        <source>for each %1</source>
        <translation>für jedes %1</translation>
    </message>
    <message>
        <source>for each %1 in %2</source>
        <translation>für jedes %1 in %2</translation>
    </message>
    <message>
        <source>%1 (or once, if there is none)</source>
        <translation>%1 (oder einmal, wenn es keines gibt)</translation>
    </message>
    <message>
        <source>once for each distinct %1</source>
        <translation>einmal je verschiedenem %1</translation>
    </message>
    <message>
        <source>sorted by %1</source>
        <translation>sortiert nach %1</translation>
    </message>
    <message>
        <source>in groups that start where %1</source>
        <translation>in Gruppen, die beginnen, wo %1</translation>
    </message>
    <message>
        <source>in groups with the same %1</source>
        <translation>in Gruppen mit gleichem %1</translation>
    </message>
    <message>
        <source>$%1 stands for every %2 of the group</source>
        <translation>$%1 steht für jedes %2 der Gruppe</translation>
    </message>
    <message>
        <source>further differences: %1</source>
        <translation>weitere Unterschiede: %1</translation>
    </message>
    <message>
        <source>The project has no tests. Add a line such as: %1</source>
        <translation>Das Projekt hat keine Tests. Fügen Sie eine Zeile wie diese hinzu: %1</translation>
    </message>
    <message>
        <source>passed: %1</source>
        <translation>bestanden: %1</translation>
    </message>
    <message>
        <source>FAILED: %1</source>
        <translation>FEHLGESCHLAGEN: %1</translation>
    </message>
    <message>
        <source>%1 passed, %2 failed</source>
        <translation>%1 bestanden, %2 fehlgeschlagen</translation>
    </message>
    <message>
        <source>the report lacks its counts: %1</source>
        <translation>dem Bericht fehlen die Zahlen: %1</translation>
    </message>
    <message>
        <source>Run of %1</source>
        <translation>Lauf von %1</translation>
    </message>
    <message>
        <source>Why there is no result</source>
        <translation>Warum es kein Ergebnis gibt</translation>
    </message>
    <message>
        <source>Notes</source>
        <translation>Hinweise</translation>
    </message>
    <message>
        <source>Project</source>
        <translation>Projekt</translation>
    </message>
    <message>
        <source>Document</source>
        <translation>Dokument</translation>
    </message>
    <message>
        <source>Parameter %1</source>
        <translation>Parameter %1</translation>
    </message>
    <message>
        <source>The result was written.</source>
        <translation>Das Ergebnis wurde geschrieben.</translation>
    </message>
    <message>
        <source>The result was written, with warnings.</source>
        <translation>Das Ergebnis wurde mit Warnungen geschrieben.</translation>
    </message>
    <message>
        <source>A finding stopped the run. Nothing was written.</source>
        <translation>Ein Befund hat den Lauf angehalten. Nichts wurde geschrieben.</translation>
    </message>
    <message>
        <source>There is no solution. Nothing was written.</source>
        <translation>Es gibt keine Lösung. Nichts wurde geschrieben.</translation>
    </message>
    <message>
        <source>The run is undecided, or passed a limit. Nothing was written.</source>
        <translation>Der Lauf ist unentschieden oder hat eine Grenze überschritten. Nichts wurde geschrieben.</translation>
    </message>
    <message>
        <source>What to do: %1</source>
        <translation>Abhilfe: %1</translation>
    </message>
    <message>
        <source>Where</source>
        <translation>Wo</translation>
    </message>
    <message>
        <source>What</source>
        <translation>Was</translation>
    </message>
    <message>
        <source>Findings</source>
        <translation>Befunde</translation>
    </message>
    <message>
        <source>There are none.</source>
        <translation>Es gibt keine.</translation>
    </message>
    <message>
        <source>What the run would lose or make up.</source>
        <translation>Was der Lauf verlieren oder erfinden würde.</translation>
    </message>
    <message>
        <source>Kind</source>
        <translation>Art</translation>
    </message>
    <message>
        <source>Path</source>
        <translation>Pfad</translation>
    </message>
    <message>
        <source>Count</source>
        <translation>Anzahl</translation>
    </message>
    <message>
        <source>Source lines</source>
        <translation>Quellzeilen</translation>
    </message>
    <message>
        <source>Rules</source>
        <translation>Regeln</translation>
    </message>
    <message>
        <source>A rule fires once for each match in the source.</source>
        <translation>Eine Regel feuert einmal für jeden Treffer in der Quelle.</translation>
    </message>
    <message>
        <source>Rule</source>
        <translation>Regel</translation>
    </message>
    <message>
        <source>Firings</source>
        <translation>Anwendungen</translation>
    </message>
    <message>
        <source>Project line</source>
        <translation>Projektzeile</translation>
    </message>
    <message>
        <source>Source values that nothing read</source>
        <translation>Quellwerte, die nichts gelesen hat</translation>
    </message>
    <message>
        <source>Values that the rules read: %1 of %2.</source>
        <translation>Von den Regeln gelesene Werte: %1 von %2.</translation>
    </message>
    <message>
        <source>Unread</source>
        <translation>Ungelesen</translation>
    </message>
    <message>
        <source>Out of</source>
        <translation>Von</translation>
    </message>
    <message>
        <source>the solution has no %1[%2] under %3</source>
        <translation>die Lösung hat kein %1[%2] unter %3</translation>
    </message>
    <message>
        <source>the last one there is %1[%2]</source>
        <translation>das letzte dort ist %1[%2]</translation>
    </message>
    <message>
        <source>the solution has no %1 under %2</source>
        <translation>die Lösung hat kein %1 unter %2</translation>
    </message>
    <message>
        <source>nothing is under it</source>
        <translation>darunter steht nichts</translation>
    </message>
    <message>
        <source>%1 is no path of a node</source>
        <translation>%1 ist kein Pfad eines Knotens</translation>
    </message>
    <message>
        <source>name each step from the root, with positions from 1, as in /batch/customer[2]/@id</source>
        <translation>nennen Sie jeden Schritt ab der Wurzel, mit Positionen ab 1, etwa /batch/customer[2]/@id</translation>
    </message>
    <message>
        <source>the solution has %1 nodes at %2</source>
        <translation>die Lösung hat %1 Knoten bei %2</translation>
    </message>
    <message>
        <source>choose one by its position, from %1 to %2</source>
        <translation>wählen Sie einen nach seiner Position, von %1 bis %2</translation>
    </message>
    <message>
        <source>one node for each distinct %1</source>
        <translation>ein Knoten je verschiedenem %1</translation>
    </message>
    <message>
        <source>an unknown value, %1</source>
        <translation>ein unbekannter Wert, %1</translation>
    </message>
    <message>
        <source>a list that has %1</source>
        <translation>eine Liste, die %1 enthält</translation>
    </message>
    <message>
        <source>the other attributes of %1, as they are</source>
        <translation>die übrigen Attribute von %1, unverändert</translation>
    </message>
    <message>
        <source>a copy of %1, as it is</source>
        <translation>eine unveränderte Kopie von %1</translation>
    </message>
    <message>
        <source>a copy of %1, as the rows below say</source>
        <translation>eine Kopie von %1, wie die folgenden Zeilen angeben</translation>
    </message>
    <message>
        <source>a copy of %1, field by field as for %2</source>
        <translation>eine Kopie von %1, Feld für Feld wie bei %2</translation>
    </message>
    <message>
        <source>present, with no value from the source</source>
        <translation>vorhanden, ohne Wert aus der Quelle</translation>
    </message>
    <message>
        <source>one element</source>
        <translation>ein Element</translation>
    </message>
    <message>
        <source>one element each time</source>
        <translation>jeweils ein Element</translation>
    </message>
    <message>
        <source>%1 gets a value from the source</source>
        <translation>%1 erhält einen Wert aus der Quelle</translation>
    </message>
    <message>
        <source>%1, unless a run gives another value</source>
        <translation>%1, sofern ein Lauf keinen anderen Wert angibt</translation>
    </message>
    <message>
        <source>each run gives its value</source>
        <translation>jeder Lauf gibt den Wert an</translation>
    </message>
    <message>
        <source>any other value</source>
        <translation>jeder andere Wert</translation>
    </message>
    <message>
        <source>siblings with equal fields are one node</source>
        <translation>Geschwister mit gleichen Feldern sind ein Knoten</translation>
    </message>
    <message>
        <source>equal fields mean the same value</source>
        <translation>gleiche Felder bedeuten denselben Wert</translation>
    </message>
    <message>
        <source>Mapping specification: %1</source>
        <translation>Spezifikation der Abbildung: %1</translation>
    </message>
    <message>
        <source>From</source>
        <translation>Von</translation>
    </message>
    <message>
        <source>To</source>
        <translation>Nach</translation>
    </message>
    <message>
        <source>A field whose source is absent is left out. A path that starts with a name starts at the element of that name in the shaded line above it.</source>
        <translation>Ein Feld, dessen Quelle fehlt, entfällt. Ein Pfad, der mit einem Namen beginnt, beginnt bei dem gleichnamigen Element der hinterlegten Zeile darüber.</translation>
    </message>
    <message>
        <source>Parameters</source>
        <translation>Parameter</translation>
    </message>
    <message>
        <source>Lookups</source>
        <translation>Codetabellen</translation>
    </message>
    <message>
        <source>Constraints</source>
        <translation>Bedingungen an das Ziel</translation>
    </message>
    <message>
        <source>Long formulas</source>
        <translation>Lange Formeln</translation>
    </message>
    <message>
        <source>Each required field has a rule that feeds it.</source>
        <translation>Jedes Pflichtfeld wird von einer Regel gefüllt.</translation>
    </message>
    <message>
        <source>Required fields that nothing feeds: %1</source>
        <translation>Pflichtfelder, die nichts füllt: %1</translation>
    </message>
    <message>
        <source>Rule %1</source>
        <translation>Regel %1</translation>
    </message>
    <message>
        <source>Its targets are under %1</source>
        <translation>Ihre Ziele liegen unter %1</translation>
    </message>
    <message>
        <source>Target</source>
        <translation>Ziel</translation>
    </message>
    <message>
        <source>Formula</source>
        <translation>Formel</translation>
    </message>
    <message>
        <source>Condition</source>
        <translation>Bedingung</translation>
    </message>
    <message>
        <source>Sources</source>
        <translation>Quellen</translation>
    </message>
    <message>
        <source>Line</source>
        <translation>Zeile</translation>
    </message>
    <message>
        <source>once</source>
        <translation>einmal</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>Name</translation>
    </message>
    <message>
        <source>Meaning</source>
        <translation>Bedeutung</translation>
    </message>
    <message>
        <source>required, and nothing feeds it</source>
        <translation>Pflichtfeld, das nichts füllt</translation>
    </message>
    <message>
        <source>expected the element %1, found %2</source>
        <translation>Element %1 erwartet, %2 gefunden</translation>
    </message>
    <message>
        <source>expected %1, found nothing</source>
        <translation>%1 erwartet, nichts gefunden</translation>
    </message>
    <message>
        <source>expected nothing, found %1</source>
        <translation>nichts erwartet, %1 gefunden</translation>
    </message>
    <message>
        <source>expected %1, found %2</source>
        <translation>%1 erwartet, %2 gefunden</translation>
    </message>
    <message>
        <source>expected the new null %1, found %2, which also stands earlier</source>
        <translation>neuer Nullwert %1 erwartet, aber %2 gefunden, das schon früher vorkommt</translation>
    </message>
    <message>
        <source>expected the null %1 again, which is %2 in the solution, found %3</source>
        <translation>erneut Nullwert %1 erwartet, in der Lösung also %2, aber %3 gefunden</translation>
    </message>
    <message>
        <source>expected it before %1, found it after</source>
        <translation>vor %1 erwartet, danach gefunden</translation>
    </message>
    <message>
        <source>Only the first %1 nodes of each path are shown.</source>
        <translation>Von jedem Pfad werden nur die ersten %1 Knoten gezeigt.</translation>
    </message>
    <message>
        <source>$%1 is missing</source>
        <translation>$%1 fehlt</translation>
    </message>
    <message>
        <source>with %1</source>
        <translation>mit %1</translation>
    </message>
    <message>
        <source>a run would stop: %1</source>
        <translation>ein Lauf würde anhalten: %1</translation>
    </message>
    <message>
        <source>This value is made up: it does not come from the source.</source>
        <translation>Dieser Wert ist erfunden: Er stammt nicht aus der Quelle.</translation>
    </message>
    <message>
        <source>More firings share this node. These are the first %1.</source>
        <translation>Weitere Anwendungen teilen sich diesen Knoten. Dies sind die ersten %1.</translation>
    </message>
    <message>
        <source>enter one above the solution, or give it a default in the text</source>
        <translation>über der Lösung einen eingeben, oder im Text eine Vorgabe nennen</translation>
    </message>
    <message>
        <source>Counts the rounds of the innermost loop, from 1.</source>
        <translation>Zählt die Durchläufe der innersten Schleife, ab 1.</translation>
    </message>
    <message>
        <source>the function of line %1: %2</source>
        <translation>die Funktion aus Zeile %1: %2</translation>
    </message>
    <message>
        <source>the lookup of line %1: %2</source>
        <translation>die Codetabelle aus Zeile %1: %2</translation>
    </message>
    <message>
        <source>the template of line %1, which adds its items here</source>
        <translation>die Vorlage aus Zeile %1, die hier ihre Einträge einfügt</translation>
    </message>
    <message>
        <source>what a call gives it</source>
        <translation>was ein Aufruf übergibt</translation>
    </message>
    <message>
        <source>what a call gives it, such as:</source>
        <translation>was ein Aufruf übergibt, etwa:</translation>
    </message>
    <message>
        <source>a parameter, which is %1 unless a run is given another value</source>
        <translation>ein Parameter; er ist %1, sofern ein Lauf keinen anderen Wert erhält</translation>
    </message>
    <message>
        <source>a parameter, which each run must be given</source>
        <translation>ein Parameter, den jeder Lauf erhalten muss</translation>
    </message>
    <message>
        <source>For example, %1 gives %2</source>
        <translation>Zum Beispiel ergibt %1 den Wert %2</translation>
    </message>
    <message>
        <source>this would affect %1 in line %2, which cannot be drawn; change it in the text</source>
        <translation>das beträfe %1 in Zeile %2, was sich nicht zeichnen lässt; im Text ändern</translation>
    </message>
    <message>
        <source>line %2 maps %1 in a way that cannot be drawn; change it in the text</source>
        <translation>Zeile %2 bildet %1 auf eine Weise ab, die sich nicht zeichnen lässt; im Text ändern</translation>
    </message>
    <message>
        <source>Runs once for each node of the path, in document order.</source>
        <translation>Läuft einmal für jeden Knoten des Pfads, in Dokumentreihenfolge.</translation>
    </message>
    <message>
        <source>Adds the first item if the condition holds, or else the second.</source>
        <translation>Fügt den ersten Eintrag ein, wenn die Bedingung gilt, und sonst den zweiten.</translation>
    </message>
    <message>
        <source>Gives this node the attributes, text and children of a source node, at every depth.</source>
        <translation>Gibt diesem Knoten die Attribute, den Text und die Kinder eines Quellknotens, in jeder Tiefe.</translation>
    </message>
    <message>
        <source>Where a copy meets this node, it adds the items in its place. Empty braces drop it.</source>
        <translation>Trifft eine Kopie auf diesen Knoten, setzt sie die Einträge an seine Stelle. Leere Klammern lassen ihn weg.</translation>
    </message>
    <message>
        <source>Runs once for each distinct key. The loop&apos;s other variables become sequences.</source>
        <translation>Läuft einmal für jeden verschiedenen Schlüssel. Die übrigen Variablen der Schleife werden zu Folgen.</translation>
    </message>
    <message>
        <source>Opens a new group at each member that meets the condition.</source>
        <translation>Beginnt bei jedem Glied, das die Bedingung erfüllt, eine neue Gruppe.</translation>
    </message>
    <message>
        <source>Sorts the loop. Ties keep their order, and missing keys come last.</source>
        <translation>Sortiert die Schleife. Gleiche behalten ihre Reihenfolge, und fehlende Schlüssel kommen zuletzt.</translation>
    </message>
    <message>
        <source>Matches with equal values count once.</source>
        <translation>Treffer mit gleichen Werten zählen einmal.</translation>
    </message>
    <message>
        <source>Adds its items where it is called, and nothing if a node argument is missing.</source>
        <translation>Fügt ihre Einträge ein, wo sie aufgerufen wird, und nichts, wenn ein übergebener Knoten fehlt.</translation>
    </message>
    <message>
        <source>Names an expression, to call it like any other function.</source>
        <translation>Benennt einen Ausdruck, um ihn wie jede andere Funktion aufzurufen.</translation>
    </message>
    <message>
        <source>A code table, which is called like a function.</source>
        <translation>Eine Codetabelle, die wie eine Funktion aufgerufen wird.</translation>
    </message>
    <message>
        <source>A value that each run is given. With a default it may be left out.</source>
        <translation>Ein Wert, den jeder Lauf erhält. Mit einer Vorgabe darf er entfallen.</translation>
    </message>
    <message>
        <source>Says which solution an input must have.</source>
        <translation>Legt fest, welche Lösung eine Eingabe haben muss.</translation>
    </message>
    <message>
        <source>Tells the readers of the solution where its schema is.</source>
        <translation>Sagt den Lesern der Lösung, wo ihr Schema liegt.</translation>
    </message>
    <message>
        <source>Says that a finding is meant, there or anywhere.</source>
        <translation>Erklärt einen Befund für gewollt, dort oder überall.</translation>
    </message>
    <message>
        <source>Leave a node out of copies</source>
        <translation>Einen Knoten in Kopien weglassen</translation>
    </message>
    <message>
        <source>This can be changed only in the text.</source>
        <translation>Das lässt sich nur im Text ändern.</translation>
    </message>
    <message>
        <source>in the text</source>
        <translation>im Text</translation>
    </message>
    <message>
        <source>this line has such values</source>
        <translation>in dieser Zeile stehen solche Werte</translation>
    </message>
    <message>
        <source>name the node that holds the lists with as $holder, and give each a loop of its own: for $each in $holder%1 return …; or say that this is meant with the line: %2</source>
        <translation>den Knoten, der die Listen enthält, mit as $holder benennen und jeder eine eigene Schleife geben: for $each in $holder%1 return …; oder es mit dieser Zeile erlauben: %2</translation>
    </message>
    <message>
        <source>leave it out, as a value is read as whatever its place needs</source>
        <translation>sie weglassen, denn ein Wert wird so gelesen, wie seine Stelle es braucht</translation>
    </message>
    <message>
        <source>this picture has no field, so it is written as it stands</source>
        <translation>dieses Format hat kein Feld und wird daher wörtlich geschrieben</translation>
    </message>
    <message>
        <source>put each field in brackets, as in %1</source>
        <translation>jedes Feld in eckige Klammern setzen, etwa %1</translation>
    </message>
    <message>
        <source>&quot;instead of&quot; stands for an element or an attribute</source>
        <translation>„instead of“ steht für ein Element oder ein Attribut</translation>
    </message>
    <message>
        <source>end its path at the element that holds the text</source>
        <translation>seinen Pfad bei dem Element enden lassen, das den Text enthält</translation>
    </message>
    <message>
        <source>no copy can meet this, or an earlier &quot;instead of&quot; takes it all</source>
        <translation>keine Kopie kann dies antreffen, oder ein früheres „instead of“ übernimmt schon alles</translation>
    </message>
    <message>
        <source>%1 gives the values of a whole group here, where one is needed</source>
        <translation>%1 liefert hier die Werte einer ganzen Gruppe, wo einer gebraucht wird</translation>
    </message>
    <message>
        <source>take one with first(%1), join them with string-join(%1, &quot;, &quot;), go through them with for $each in %1, or ask whether some node has a value as in exists($node/child[name = &quot;value&quot;])</source>
        <translation>einen mit first(%1) wählen, sie mit string-join(%1, &quot;, &quot;) verbinden, sie mit for $each in %1 durchlaufen oder wie in exists($node/child[name = &quot;value&quot;]) fragen, ob ein Knoten einen Wert hat</translation>
    </message>
    <message>
        <source>start a path with a $variable or with /, or put a text in double quotes</source>
        <translation>einen Pfad mit einer $variable oder mit / beginnen oder einen Text in doppelte Anführungszeichen setzen</translation>
    </message>
    <message>
        <source>for a value, write if(condition, then, else)</source>
        <translation>für einen Wert if(Bedingung, dann, sonst) schreiben</translation>
    </message>
    <message>
        <source>list only names of elements here; copy keeps text and elements in their order</source>
        <translation>hier nur Namen von Elementen aufzählen; copy behält die Reihenfolge von Text und Elementen</translation>
    </message>
    <message>
        <source>name each attribute, or take them all with copy</source>
        <translation>jedes Attribut nennen oder alle mit copy übernehmen</translation>
    </message>
    <message>
        <source>put the condition in parentheses: if (…) then …</source>
        <translation>die Bedingung in runde Klammern setzen: if (…) then …</translation>
    </message>
    <message>
        <source>put as $name before the brackets</source>
        <translation>as $name vor die eckigen Klammern stellen</translation>
    </message>
    <message>
        <source>count the members with position()</source>
        <translation>die Einträge mit position() zählen</translation>
    </message>
    <message>
        <source>join texts with concat(…)</source>
        <translation>Texte mit concat(…) verbinden</translation>
    </message>
    <message>
        <source>write alternatives as one step: $node/(a | b)</source>
        <translation>Alternativen als einen Schritt schreiben: $node/(a | b)</translation>
    </message>
    <message>
        <source>there is no step to a parent, so name that with as $name, or with an outer for</source>
        <translation>es gibt keinen Schritt zum Elternknoten, daher diesen mit as $name oder mit einem äußeren for benennen</translation>
    </message>
    <message>
        <source>put a comma between items that must both hold; for &quot;or&quot;, use a where clause</source>
        <translation>ein Komma zwischen Einträge setzen, die beide gelten müssen; für „oder“ eine where-Klausel verwenden</translation>
    </message>
    <message>
        <source>matches before that: %1</source>
        <translation>Treffer davor: %1</translation>
    </message>
    <message>
        <source>no place</source>
        <translation>kein Platz</translation>
    </message>
    <message>
        <source>%1 has a value</source>
        <translation>%1 hat einen Wert</translation>
    </message>
    <message>
        <source>dropped on purpose</source>
        <translation>absichtlich weggelassen</translation>
    </message>
    <message>
        <source>What a copy leaves out</source>
        <translation>Was eine Kopie auslässt</translation>
    </message>
    <message>
        <source>the kinds of the source cannot take a copy</source>
        <translation>die Bauformen der Quelle können keine Kopie verarbeiten</translation>
    </message>
    <message>
        <source>XQuery cannot take this copy in rule %1: it has too many paths, and the target has keys or lists on them</source>
        <translation>XQuery kann diese Kopie in Regel %1 nicht übernehmen: Sie hat zu viele Pfade, und das Ziel hat darauf Schlüssel oder Listen</translation>
    </message>
    <message>
        <source>drop or replace the nodes that have them with &quot;instead of&quot;, or run it with Espalier</source>
        <translation>die betroffenen Knoten mit &quot;instead of&quot; weglassen oder ersetzen, oder mit Espalier ausführen</translation>
    </message>
    <message>
        <source>%1 may have any attribute, and %2 only those that it declares</source>
        <translation>%1 darf jedes Attribut haben, %2 aber nur die deklarierten</translation>
    </message>
    <message>
        <source>a run that meets another names it</source>
        <translation>ein Lauf, der ein anderes antrifft, nennt es</translation>
    </message>
    <message>
        <source>leave the solver to auto, and use no *, //, +, ~, shared name or where in any &quot;to&quot;</source>
        <translation>den Löser auf auto lassen und in keinem „to“ *, //, +, ~, einen geteilten Namen oder where verwenden</translation>
    </message>
    <message>
        <source>no solution: </source>
        <translation>keine Lösung: </translation>
    </message>
    <message>
        <source>undecided: </source>
        <translation>unentschieden: </translation>
    </message>
    <message>
        <source>%1 was left as it is in line %2, which is not in use and may mean another %1</source>
        <translation>%1 blieb in Zeile %2 unverändert, da sie nicht verwendet wird und ein anderes %1 meinen kann</translation>
    </message>
    <message>
        <source>a query by kinds cannot declare the prefix of the name in %1</source>
        <translation>eine Abfrage mit Bauformen kann das Präfix des Namens in %1 nicht deklarieren</translation>
    </message>
    <message>
        <source>the file&apos;s encoding looks like %1, but it breaks off here</source>
        <translation>die Kodierung der Datei sieht nach %1 aus, bricht aber hier ab</translation>
    </message>
    <message>
        <source>%1 is not a regular expression: it goes wrong at character %2, with %3</source>
        <translation>%1 ist kein regulärer Ausdruck: Der Fehler liegt bei Zeichen %2, bei %3</translation>
    </message>
    <message>
        <source>write \%1 for the character itself</source>
        <translation>schreiben Sie \%1 für das Zeichen selbst</translation>
    </message>
    <message>
        <source>leave it out: there is no look-ahead, look-behind, named group or option in brackets</source>
        <translation>lassen Sie es weg: Es gibt weder Vorausschau noch Rückschau, benannte Gruppen oder Optionen in Klammern</translation>
    </message>
    <message>
        <source>close the bracket</source>
        <translation>schließen Sie die Klammer</translation>
    </message>
    <message>
        <source>refer to a group that is closed before this place</source>
        <translation>verweisen Sie auf eine Gruppe, die vor dieser Stelle geschlossen ist</translation>
    </message>
    <message>
        <source>write a count as {2}, {2,} or {2,5}, and \{ for the character itself</source>
        <translation>schreiben Sie eine Anzahl als {2}, {2,} oder {2,5} und \{ für das Zeichen selbst</translation>
    </message>
    <message>
        <source>there is no such escape: write the character itself, or \\ for a backslash</source>
        <translation>diese Escape-Sequenz gibt es nicht: Schreiben Sie das Zeichen selbst oder \\ für einen umgekehrten Schrägstrich</translation>
    </message>
    <message>
        <source>name a category, as in \p{Lu}, or a block, as in \p{IsGreek}</source>
        <translation>nennen Sie eine Kategorie wie in \p{Lu} oder einen Block wie in \p{IsGreek}</translation>
    </message>
    <message>
        <source>let a range go from one character up to another, or write \- for a hyphen</source>
        <translation>lassen Sie einen Bereich von einem Zeichen aufwärts zu einem anderen gehen, oder schreiben Sie \- für einen Bindestrich</translation>
    </message>
    <message>
        <source>the diagram cannot be laid out, as %1 does not start: %2</source>
        <translation>das Diagramm kann nicht angeordnet werden, da %1 nicht startet: %2</translation>
    </message>
    <message>
        <source>install Espalier with all its files</source>
        <translation>Espalier mit allen seinen Dateien installieren</translation>
    </message>
    <message>
        <source>Graphviz has crashed on this diagram (signal %1)</source>
        <translation>Graphviz ist bei diesem Diagramm abgestürzt (Signal %1)</translation>
    </message>
    <message>
        <source>try a smaller part of it</source>
        <translation>einen kleineren Teil davon versuchen</translation>
    </message>
    <message>
        <source>%1 would be %2, which is a name with a prefix that nothing declares</source>
        <translation>%1 wäre %2, ein Name mit einem Präfix, das nirgends deklariert ist</translation>
    </message>
    <message>
        <source>the schema fixes %1 as %2, so it cannot hold %3</source>
        <translation>das Schema legt %1 auf %2 fest, daher kann es %3 nicht enthalten</translation>
    </message>
    <message>
        <source>the namespace of the prefix xml is fixed</source>
        <translation>der Namensraum des Präfixes xml steht fest</translation>
    </message>
    <message>
        <source>remove this line</source>
        <translation>diese Zeile entfernen</translation>
    </message>
    <message>
        <source>the namespace %1 already has an alias</source>
        <translation>der Namensraum %1 hat schon einen Alias</translation>
    </message>
    <message>
        <source>leave it out with its variable, and count the loop with position()</source>
        <translation>es samt seiner Variablen weglassen und die Schleife mit position() zählen</translation>
    </message>
    <message>
        <source>this is a control character, which an editor may not show</source>
        <translation>das ist ein Steuerzeichen, das ein Editor womöglich nicht anzeigt</translation>
    </message>
    <message>
        <source>lines %1</source>
        <translation>Zeilen %1</translation>
    </message>
    <message>
        <source>there is no document to ask</source>
        <translation>es gibt kein Dokument, das sich abfragen ließe</translation>
    </message>
    <message>
        <source>this document is named twice</source>
        <translation>dieses Dokument ist zweimal genannt</translation>
    </message>
    <message>
        <source>name it once, so that its rows count once</source>
        <translation>nennen Sie es einmal, damit seine Zeilen einmal zählen</translation>
    </message>
    <message>
        <source>only a wildcard can let this column in</source>
        <translation>nur ein Platzhalter im Schema kann diese Spalte zulassen</translation>
    </message>
    <message>
        <source>check its spelling, as the schema does not declare it</source>
        <translation>prüfen Sie die Schreibweise, denn das Schema deklariert sie nicht</translation>
    </message>
    <message>
        <source>SQL-X cannot stand in a subquery or a union</source>
        <translation>SQL-X kann nicht in einer Unterabfrage oder einer union stehen</translation>
    </message>
    <message>
        <source>select columns</source>
        <translation>wählen Sie Spalten aus</translation>
    </message>
    <message>
        <source>a left join can be tied only to the tables before it in its from</source>
        <translation>ein left join lässt sich nur an die Tabellen binden, die in seinem from vor ihm stehen</translation>
    </message>
    <message>
        <source>move the rest of the condition to where</source>
        <translation>verschieben Sie den Rest der Bedingung nach where</translation>
    </message>
    <message>
        <source>a subquery can name outer columns only in its where</source>
        <translation>eine Unterabfrage kann äußere Spalten nur in ihrem where nennen</translation>
    </message>
    <message>
        <source>compare them there, or outside the subquery</source>
        <translation>vergleichen Sie sie dort oder außerhalb der Unterabfrage</translation>
    </message>
    <message>
        <source>the number of columns is %1 here, and %2 in the first select</source>
        <translation>die Zahl der Spalten ist hier %1 und im ersten select %2</translation>
    </message>
    <message>
        <source>fill the gaps with null</source>
        <translation>füllen Sie die Lücken mit null</translation>
    </message>
    <message>
        <source>this subquery must select one column</source>
        <translation>diese Unterabfrage muss genau eine Spalte auswählen</translation>
    </message>
    <message>
        <source>remove the others</source>
        <translation>entfernen Sie die anderen</translation>
    </message>
    <message>
        <source>this subquery can have several rows, and one value is needed</source>
        <translation>diese Unterabfrage kann mehrere Zeilen haben, gebraucht wird aber ein Wert</translation>
    </message>
    <message>
        <source>select an aggregate such as min(…), add limit 1, or compare with in</source>
        <translation>wählen Sie ein Aggregat wie min(…), ergänzen Sie limit 1 oder vergleichen Sie mit in</translation>
    </message>
    <message>
        <source>a subquery that names outer columns cannot have this limit, or having without group by</source>
        <translation>eine Unterabfrage, die äußere Spalten nennt, kann weder dieses limit noch having ohne group by haben</translation>
    </message>
    <message>
        <source>select the aggregate and compare it outside, or join the tables</source>
        <translation>wählen Sie das Aggregat aus und vergleichen Sie es außerhalb, oder verbinden Sie die Tabellen</translation>
    </message>
    <message>
        <source>a subquery with aggregates can be tied to outer columns only by =</source>
        <translation>eine Unterabfrage mit Aggregaten lässt sich nur mit = an äußere Spalten binden</translation>
    </message>
    <message>
        <source>join the tables, and group the result</source>
        <translation>verbinden Sie die Tabellen und gruppieren Sie das Ergebnis</translation>
    </message>
    <message>
        <source>write a left join, or the union of two</source>
        <translation>schreiben Sie einen left join oder die union von zweien</translation>
    </message>
    <message>
        <source>a union in a subquery cannot have a limit</source>
        <translation>eine union in einer Unterabfrage kann kein limit haben</translation>
    </message>
    <message>
        <source>put each select in brackets, with a limit of its own</source>
        <translation>setzen Sie jedes select in Klammern, mit einem eigenen limit</translation>
    </message>
    <message>
        <source>string_agg takes a value and a separator in single quotes</source>
        <translation>string_agg nimmt einen Wert und ein Trennzeichen in einfachen Anführungszeichen</translation>
    </message>
    <message>
        <source>The rows of the selects, one after the other</source>
        <translation>Die Zeilen der selects, nacheinander</translation>
    </message>
    <message>
        <source>The rows of the union</source>
        <translation>Die Zeilen der union</translation>
    </message>
    <message>
        <source>another program has locked this database</source>
        <translation>ein anderes Programm hat diese Datenbank gesperrt</translation>
    </message>
    <message>
        <source>let it finish its transaction, or close it, and try again</source>
        <translation>lassen Sie es seine Transaktion beenden oder schließen Sie es, und versuchen Sie es erneut</translation>
    </message>
    <message>
        <source>a program crashed in the middle of a change to this database</source>
        <translation>ein Programm ist mitten in einer Änderung an dieser Datenbank abgestürzt</translation>
    </message>
    <message>
        <source>keep the journal beside it, and read it once with a SQLite client that may write to it, which undoes that change</source>
        <translation>lassen Sie das Journal daneben liegen und lesen Sie sie einmal mit einem SQLite-Client, der schreiben darf; das nimmt die Änderung zurück</translation>
    </message>
    <message>
        <source>check the permissions of the file and its folder, where SQLite keeps its journal</source>
        <translation>prüfen Sie die Rechte der Datei und ihres Ordners, in dem SQLite sein Journal führt</translation>
    </message>
    <message>
        <source>the schema %1 may be left on the server: %2</source>
        <translation>das Schema %1 ist womöglich auf dem Server geblieben: %2</translation>
    </message>
    <message>
        <source>remove it with DROP SCHEMA %1 CASCADE</source>
        <translation>es mit DROP SCHEMA %1 CASCADE entfernen</translation>
    </message>
    <message>
        <source>%1 has another type at %2, in the same content model</source>
        <translation>%1 hat bei %2 im selben Inhaltsmodell einen anderen Typ</translation>
    </message>
    <message>
        <source>give both the same named type</source>
        <translation>beiden denselben benannten Typ geben</translation>
    </message>
    <message>
        <source>the field %1 of %2 picks %3, whose type is not a simple one</source>
        <translation>das Feld %1 von %2 wählt %3, dessen Typ kein einfacher ist</translation>
    </message>
    <message>
        <source>give it a simple type in the schema, or let the field pick another node</source>
        <translation>ihm im Schema einen einfachen Typ geben oder das Feld einen anderen Knoten wählen lassen</translation>
    </message>
    <message>
        <source>the fixed or default value of %1 depends on its position, which XQuery is not compiled for</source>
        <translation>der feste Wert oder die Vorgabe von %1 hängt von seiner Position ab, wofür kein XQuery erzeugt wird</translation>
    </message>
    <message>
        <source>run it in Espalier itself</source>
        <translation>in Espalier selbst ausführen</translation>
    </message>
    <message>
        <source>mend the xmlns declaration, or if the two mean the same, give the project the line: namespace alias &quot;%1&quot; as &quot;%2&quot;</source>
        <translation>die xmlns-Deklaration berichtigen oder, falls beide dasselbe meinen, dem Projekt diese Zeile geben: namespace alias &quot;%1&quot; as &quot;%2&quot;</translation>
    </message>
    <message>
        <source>%1 is abstract, so no document can hold it</source>
        <translation>%1 ist abstrakt, daher kann kein Dokument es enthalten</translation>
    </message>
    <message>
        <source>put a member of its substitution group in its place</source>
        <translation>ein Mitglied seiner Ersetzungsgruppe an seine Stelle setzen</translation>
    </message>
    <message>
        <source>the schema fixes %1 as %2, so it cannot be nil</source>
        <translation>das Schema legt %1 auf %2 fest, daher kann es nicht nil sein</translation>
    </message>
    <message>
        <source>the schema blocks the type %1 for %2</source>
        <translation>das Schema sperrt den Typ %1 für %2</translation>
    </message>
    <message>
        <source>name another type</source>
        <translation>einen anderen Typ nennen</translation>
    </message>
    <message>
        <source>the value %1 of %2 has the prefix %3, which is not bound</source>
        <translation>der Wert %1 von %2 hat das Präfix %3, das nicht gebunden ist</translation>
    </message>
    <message>
        <source>the value %1 of %2 names no unparsed entity</source>
        <translation>der Wert %1 von %2 nennt keine ungeparste Entität</translation>
    </message>
    <message>
        <source>declare it in the DTD, as in &lt;!ENTITY %1 SYSTEM &quot;file&quot; NDATA notation&gt;</source>
        <translation>in der DTD deklarieren, etwa mit &lt;!ENTITY %1 SYSTEM &quot;datei&quot; NDATA notation&gt;</translation>
    </message>
    <message>
        <source>%1 is declared differently at %2</source>
        <translation>%1 ist bei %2 anders deklariert</translation>
    </message>
    <message>
        <source>let both imports or includes name the same file, or rename one of the two</source>
        <translation>in beiden Importen oder Einbindungen dieselbe Datei nennen oder eine der beiden Deklarationen umbenennen</translation>
    </message>
    <message>
        <source>the %1 %2 is not a valid %3</source>
        <translation>%1 %2 ist kein gültiger Wert des Typs %3</translation>
    </message>
    <message>
        <source>%1 has no order, so it cannot have a %2</source>
        <translation>%1 hat keine Ordnung und kann daher kein %2 haben</translation>
    </message>
    <message>
        <source>this restriction has two bounds on one side</source>
        <translation>diese Einschränkung hat zwei Grenzen auf einer Seite</translation>
    </message>
    <message>
        <source>the lower bound %1 is above the upper bound %2</source>
        <translation>die Untergrenze %1 liegt über der Obergrenze %2</translation>
    </message>
    <message>
        <source>these tables need a root that the schema declares</source>
        <translation>diese Tabellen brauchen eine Wurzel, die das Schema deklariert</translation>
    </message>
    <message>
        <source>use the inline scheme</source>
        <translation>das Speicherschema inline verwenden</translation>
    </message>
    <message>
        <source>no element with text of its own takes the value of this *, but one with child elements might</source>
        <translation>kein Element mit eigenem Text nimmt den Wert dieses * an, eines mit Kindelementen aber vielleicht</translation>
    </message>
    <message>
        <source>name the element that is to get the value</source>
        <translation>das Element nennen, das den Wert erhalten soll</translation>
    </message>
    <message>
        <source>with the namespace aliases, this tag has the attribute %1 twice</source>
        <translation>mit den Aliasen der Namensräume hat dieses Tag das Attribut %1 zweimal</translation>
    </message>
    <message>
        <source>a second document starts here, and a file can hold only one</source>
        <translation>hier beginnt ein zweites Dokument, eine Datei kann aber nur eines enthalten</translation>
    </message>
    <message>
        <source>split the file into one for each document, or put one root element around them all and keep only the first &lt;?xml … ?&gt;</source>
        <translation>die Datei in eine je Dokument aufteilen, oder ein Wurzelelement um alle legen und nur das erste &lt;?xml … ?&gt; behalten</translation>
    </message>
    <message>
        <source>XML cannot hold the character %1, not even as a reference</source>
        <translation>XML kann das Zeichen %1 nicht enthalten, auch nicht als Referenz</translation>
    </message>
    <message>
        <source>write one reference for the whole character, and not one for each half of a UTF-16 pair</source>
        <translation>eine Referenz für das ganze Zeichen schreiben, nicht eine für jede Hälfte eines UTF-16-Paars</translation>
    </message>
    <message>
        <source>remove it, or store binary data as Base64</source>
        <translation>es entfernen, oder Binärdaten als Base64 ablegen</translation>
    </message>
    <message>
        <source>this &amp; starts no reference such as &amp;lt;</source>
        <translation>dieses &amp; beginnt keine Referenz wie &amp;lt;</translation>
    </message>
    <message>
        <source>write &amp;amp; for the sign itself</source>
        <translation>für das Zeichen selbst &amp;amp; schreiben</translation>
    </message>
    <message>
        <source>this &lt;! starts no markup that may stand here</source>
        <translation>dieses &lt;! beginnt kein Markup, das hier stehen darf</translation>
    </message>
    <message>
        <source>write &lt;!-- … --&gt;, &lt;![CDATA[ … ]]&gt; or &lt;!DOCTYPE … &gt;, in capitals</source>
        <translation>&lt;!-- … --&gt;, &lt;![CDATA[ … ]]&gt; oder &lt;!DOCTYPE … &gt; schreiben, in Großbuchstaben</translation>
    </message>
    <message>
        <source>a DOCTYPE can stand only once, before the root element</source>
        <translation>ein DOCTYPE darf nur einmal stehen, vor dem Wurzelelement</translation>
    </message>
    <message>
        <source>move or remove it</source>
        <translation>ihn verschieben oder entfernen</translation>
    </message>
    <message>
        <source>this &lt; starts no tag</source>
        <translation>dieses &lt; beginnt kein Tag</translation>
    </message>
    <message>
        <source>write &amp;lt; for the sign itself; a tag&apos;s name follows at once, and starts with a letter</source>
        <translation>für das Zeichen selbst &amp;lt; schreiben; der Name eines Tags folgt unmittelbar und beginnt mit einem Buchstaben</translation>
    </message>
    <message>
        <source>this value holds a &amp; or a %1 that starts no reference</source>
        <translation>dieser Wert enthält ein &amp; oder ein %1, das keine Referenz beginnt</translation>
    </message>
    <message>
        <source>write &amp;amp; or &amp;#37; for the sign itself</source>
        <translation>für das Zeichen selbst &amp;amp; oder &amp;#37; schreiben</translation>
    </message>
    <message>
        <source>this reference to a character cannot be read</source>
        <translation>diese Zeichenreferenz lässt sich nicht lesen</translation>
    </message>
    <message>
        <source>write it like &amp;#233; or &amp;#xE9;, or write &amp;amp; for the sign itself</source>
        <translation>sie wie &amp;#233; oder &amp;#xE9; schreiben, oder &amp;amp; für das Zeichen selbst</translation>
    </message>
    <message>
        <source>an attribute&apos;s value holds a &lt;</source>
        <translation>der Wert eines Attributs enthält ein &lt;</translation>
    </message>
    <message>
        <source>write &amp;lt; for the sign itself, or add the quote that should end the value</source>
        <translation>für das Zeichen selbst &amp;lt; schreiben, oder das Anführungszeichen am Ende des Werts ergänzen</translation>
    </message>
    <message>
        <source>]]&gt; stands outside a CDATA section</source>
        <translation>]]&gt; steht außerhalb eines CDATA-Abschnitts</translation>
    </message>
    <message>
        <source>write ]]&amp;gt; instead</source>
        <translation>stattdessen ]]&amp;gt; schreiben</translation>
    </message>
    <message>
        <source>a comment holds --</source>
        <translation>ein Kommentar enthält --</translation>
    </message>
    <message>
        <source>put a space between the hyphens; comments cannot be nested</source>
        <translation>ein Leerzeichen zwischen die Striche setzen; Kommentare lassen sich nicht schachteln</translation>
    </message>
    <message>
        <source>the end tag &lt;/%1&gt; does not match &lt;%2&gt; of line %3</source>
        <translation>das End-Tag &lt;/%1&gt; passt nicht zu &lt;%2&gt; aus Zeile %3</translation>
    </message>
    <message>
        <source>end that element first with &lt;/%1&gt;, or mend the name; letter case counts</source>
        <translation>zuerst jenes Element mit &lt;/%1&gt; beenden, oder den Namen berichtigen; Groß- und Kleinschreibung zählt</translation>
    </message>
    <message>
        <source>an attribute&apos;s value has no quotes around it</source>
        <translation>der Wert eines Attributs steht nicht in Anführungszeichen</translation>
    </message>
    <message>
        <source>write it like name=&quot;value&quot;, with straight quotes</source>
        <translation>ihn wie name=&quot;Wert&quot; schreiben, mit geraden Anführungszeichen</translation>
    </message>
    <message>
        <source>the attribute %1 has no value</source>
        <translation>das Attribut %1 hat keinen Wert</translation>
    </message>
    <message>
        <source>write %1=&quot;…&quot;, or &amp;lt; if no tag was meant to start before it</source>
        <translation>%1=&quot;…&quot; schreiben, oder &amp;lt;, falls davor kein Tag beginnen sollte</translation>
    </message>
    <message>
        <source>this tag has the attribute %1 twice</source>
        <translation>dieses Tag hat das Attribut %1 zweimal</translation>
    </message>
    <message>
        <source>add xmlns:%1=&quot;…&quot; with its namespace to the root element</source>
        <translation>xmlns:%1=&quot;…&quot; mit seinem Namensraum am Wurzelelement ergänzen</translation>
    </message>
    <message>
        <source>this tag cannot be read from here on</source>
        <translation>dieses Tag lässt sich ab hier nicht lesen</translation>
    </message>
    <message>
        <source>write it like &lt;name a=&quot;1&quot; b=&quot;2&quot;&gt; or &lt;/name&gt;, with &amp;quot; for a quote inside a value</source>
        <translation>es wie &lt;name a=&quot;1&quot; b=&quot;2&quot;&gt; oder &lt;/name&gt; schreiben, mit &amp;quot; für ein Anführungszeichen in einem Wert</translation>
    </message>
    <message>
        <source>&lt;?xml … ?&gt; must be the very first thing in the file, in small letters</source>
        <translation>&lt;?xml … ?&gt; muss ganz am Anfang der Datei stehen, in Kleinbuchstaben</translation>
    </message>
    <message>
        <source>remove all before it, empty lines and comments too</source>
        <translation>alles davor entfernen, auch Leerzeilen und Kommentare</translation>
    </message>
    <message>
        <source>this end tag comes after the root element has ended</source>
        <translation>dieses End-Tag folgt nach dem Ende des Wurzelelements</translation>
    </message>
    <message>
        <source>remove it, or add the start tag that it belongs to</source>
        <translation>es entfernen, oder das zugehörige Start-Tag ergänzen</translation>
    </message>
    <message>
        <source>text follows the end of the root element</source>
        <translation>auf das Ende des Wurzelelements folgt Text</translation>
    </message>
    <message>
        <source>remove it, or move it into an element</source>
        <translation>ihn entfernen oder in ein Element verschieben</translation>
    </message>
    <message>
        <source>the XML declaration cannot be read</source>
        <translation>die XML-Deklaration lässt sich nicht lesen</translation>
    </message>
    <message>
        <source>write it like &lt;?xml version=&quot;1.0&quot; encoding=&quot;UTF-8&quot;?&gt;, with straight quotes</source>
        <translation>sie wie &lt;?xml version=&quot;1.0&quot; encoding=&quot;UTF-8&quot;?&gt; schreiben, mit geraden Anführungszeichen</translation>
    </message>
    <message>
        <source>the file ends before &lt;%1&gt; of line %2 does</source>
        <translation>die Datei endet, bevor &lt;%1&gt; aus Zeile %2 endet</translation>
    </message>
    <message>
        <source>add &lt;/%1&gt;, or get the file again if it was cut off</source>
        <translation>&lt;/%1&gt; ergänzen, oder die Datei neu beschaffen, falls sie abgeschnitten wurde</translation>
    </message>
    <message>
        <source>the file ends inside a comment</source>
        <translation>die Datei endet in einem Kommentar</translation>
    </message>
    <message>
        <source>add %1, or get the file again if it was cut off</source>
        <translation>%1 ergänzen, oder die Datei neu beschaffen, falls sie abgeschnitten wurde</translation>
    </message>
    <message>
        <source>the file ends inside a CDATA section</source>
        <translation>die Datei endet in einem CDATA-Abschnitt</translation>
    </message>
    <message>
        <source>the file ends inside markup</source>
        <translation>die Datei endet mitten im Markup</translation>
    </message>
    <message>
        <source>complete it, or get the file again if it was cut off</source>
        <translation>es vervollständigen, oder die Datei neu beschaffen, falls sie abgeschnitten wurde</translation>
    </message>
    <message>
        <source>an entity refers to itself, or entities are nested too deeply</source>
        <translation>eine Entität verweist auf sich selbst, oder Entitäten sind zu tief geschachtelt</translation>
    </message>
    <message>
        <source>remove one reference of the loop</source>
        <translation>eine Referenz des Kreises entfernen</translation>
    </message>
    <message>
        <source>the text of this entity starts markup that it does not end</source>
        <translation>der Text dieser Entität beginnt Markup, das er nicht beendet</translation>
    </message>
    <message>
        <source>mend the entity&apos;s declaration</source>
        <translation>die Deklaration der Entität berichtigen</translation>
    </message>
    <message>
        <source>write a declaration like &lt;!ELEMENT name (a, b*)&gt;, &lt;!ATTLIST name id CDATA #IMPLIED&gt; or &lt;!ENTITY name &quot;text&quot;&gt;</source>
        <translation>eine Deklaration wie &lt;!ELEMENT name (a, b*)&gt;, &lt;!ATTLIST name id CDATA #IMPLIED&gt; oder &lt;!ENTITY name &quot;Text&quot;&gt; schreiben</translation>
    </message>
    <message>
        <source>the encoding %1 is not known</source>
        <translation>die Kodierung %1 ist unbekannt</translation>
    </message>
    <message>
        <source>this file is XML 1.1, and only XML 1.0 can be read</source>
        <translation>diese Datei ist XML 1.1, lesen lässt sich nur XML 1.0</translation>
    </message>
    <message>
        <source>write version=&quot;1.0&quot;, which is enough unless it has references to control characters</source>
        <translation>version=&quot;1.0&quot; schreiben; das genügt, sofern sie keine Referenzen auf Steuerzeichen enthält</translation>
    </message>
    <message>
        <source>remove the zero byte here</source>
        <translation>das Nullbyte hier entfernen</translation>
    </message>
    <message>
        <source>the project has changed since this form was opened</source>
        <translation>das Projekt hat sich geändert, seit dieses Formular geöffnet wurde</translation>
    </message>
    <message>
        <source>pick a field or a choice for the marked place, or type a value into it</source>
        <translation>für die markierte Stelle ein Feld oder eine Auswahl anklicken oder dort einen Wert eingeben</translation>
    </message>
    <message>
        <source>click to see one, and why</source>
        <translation>ein Klick zeigt eine solche und den Grund</translation>
    </message>
    <message>
        <source>This has changed the template %1, wherever it is used.</source>
        <translation>Das hat die Vorlage %1 geändert, überall wo sie verwendet wird.</translation>
    </message>
    <message>
        <source>the rule %1 makes each %2 in several pieces, which would each get this list; connect one of the list&apos;s fields instead</source>
        <translation>die Regel %1 erzeugt jedes %2 in mehreren Stücken, die alle diese Liste erhielten; stattdessen ein Feld der Liste verbinden</translation>
    </message>
    <message>
        <source>%1 repeats, so there can be several %2 here; put it in first(…), string-join(…) or sum(…)</source>
        <translation>%1 wiederholt sich, also kann %2 hier mehrfach vorkommen; in first(…), string-join(…) oder sum(…) setzen</translation>
    </message>
    <message>
        <source>a copy does this already</source>
        <translation>eine Kopie tut das bereits</translation>
    </message>
    <message>
        <source>Replace what %1 has</source>
        <translation>Den Wert von %1 ersetzen</translation>
    </message>
    <message>
        <source>Add another %1</source>
        <translation>Ein weiteres %1 hinzufügen</translation>
    </message>
    <message>
        <source>One %1 for each %2</source>
        <translation>Ein %1 je %2</translation>
    </message>
    <message>
        <source>One %1 for each %2, with a list of %3</source>
        <translation>Ein %1 je %2, mit einer Liste von %3</translation>
    </message>
    <message>
        <source>The first %1</source>
        <translation>Das erste %1</translation>
    </message>
    <message>
        <source>All of them, joined</source>
        <translation>Alle, aneinandergehängt</translation>
    </message>
    <message>
        <source>Their sum</source>
        <translation>Ihre Summe</translation>
    </message>
    <message>
        <source>A further %1 for each %2</source>
        <translation>Ein weiteres %1 je %2</translation>
    </message>
    <message>
        <source>Copy all of the first %1</source>
        <translation>Alles aus dem ersten %1 kopieren</translation>
    </message>
    <message>
        <source>Copy all</source>
        <translation>Alles kopieren</translation>
    </message>
    <message>
        <source>Connect matching children (%1)</source>
        <translation>Passende Kinder verbinden (%1)</translation>
    </message>
    <message>
        <source>Replace %1 with %2 in %3</source>
        <translation>Ersetzen: %1 durch %2 in %3</translation>
    </message>
    <message>
        <source>%1 has a connection already</source>
        <translation>%1 hat schon eine Verbindung</translation>
    </message>
    <message>
        <source>There can be several %1. What is %2 to get?</source>
        <translation>%1 kann mehrfach vorkommen. Was soll %2 erhalten?</translation>
    </message>
    <message>
        <source>there can be several %1 for one %2; drag it there and choose which to take</source>
        <translation>für ein %2 kann es mehrere %1 geben; dorthin ziehen und wählen, welches gilt</translation>
    </message>
    <message>
        <source>%1 cannot be connected to %2 in this way</source>
        <translation>%1 lässt sich so nicht mit %2 verbinden</translation>
    </message>
    <message>
        <source>There is one %1 for each %2.</source>
        <translation>Es entsteht ein %1 je %2.</translation>
    </message>
    <message>
        <source>Only the upper levels are connected, as there are too many below. Copy all takes everything.</source>
        <translation>Nur die oberen Ebenen sind verbunden, da darunter zu viele liegen. „Alles kopieren“ übernimmt alles.</translation>
    </message>
    <message>
        <source>Left out, as the target has room for just one: %1. Drag each to choose.</source>
        <translation>Ausgelassen, da das Ziel nur Platz für eines hat: %1. Ziehen Sie jedes einzeln, um zu wählen.</translation>
    </message>
    <message>
        <source>%1 has connections already, which a copy would repeat; delete them first, or connect the matching children</source>
        <translation>%1 hat schon Verbindungen, die eine Kopie wiederholen würde; diese zuerst löschen oder die passenden Kinder verbinden</translation>
    </message>
    <message>
        <source>a loop cannot start at %1, as line %2 has it; change it in the text</source>
        <translation>eine Schleife kann nicht bei %1 beginnen, wie es in Zeile %2 steht; im Text ändern</translation>
    </message>
    <message>
        <source>both fields are of one %1. To pair each with another, choose New Rule and join them there first</source>
        <translation>beide Felder gehören zu einem %1. Um jedes mit einem anderen zu paaren, „Neue Regel“ wählen und sie zuerst dort verknüpfen</translation>
    </message>
    <message>
        <source>%1 has no fields to look up; join a field of a record</source>
        <translation>%1 hat keine Felder zum Nachschlagen; ein Feld eines Datensatzes verknüpfen</translation>
    </message>
    <message>
        <source>Each %1 now sees only the %2 whose %3 is its %4.</source>
        <translation>Jedes %1 sieht jetzt nur die %2, deren %3 gleich seinem %4 ist.</translation>
    </message>
    <message>
        <source>The connections inside %1 have gone with it.</source>
        <translation>Die Verbindungen in %1 wurden mit gelöscht.</translation>
    </message>
    <message>
        <source>%1 has connections that belong to this line; delete the line with them, and draw it anew</source>
        <translation>%1 hat Verbindungen, die zu dieser Linie gehören; die Linie mit ihnen löschen und neu ziehen</translation>
    </message>
    <message>
        <source>line %1 counts each %2 with the same values once, and this would tell them apart</source>
        <translation>Zeile %1 zählt %2 mit gleichen Werten nur einmal, und dies würde sie unterscheiden</translation>
    </message>
    <message>
        <source>For now each record gets every %1. To give it only its own, drag between the two source fields that must be equal.</source>
        <translation>Vorerst erhält jeder Datensatz alle %1. Damit er nur seine eigenen erhält, ziehen Sie zwischen den beiden Quellfeldern, die gleich sein müssen.</translation>
    </message>
    <message>
        <source>Add the key that was meant</source>
        <translation>Den gemeinten Schlüssel hinzufügen</translation>
    </message>
    <message>
        <source>grouped</source>
        <translation>gruppiert</translation>
    </message>
    <message>
        <source>sorted</source>
        <translation>sortiert</translation>
    </message>
    <message>
        <source>filtered</source>
        <translation>gefiltert</translation>
    </message>
    <message>
        <source>each</source>
        <translation>je</translation>
    </message>
    <message>
        <source>otherwise</source>
        <translation>sonst</translation>
    </message>
    <message>
        <source>when</source>
        <translation>wenn</translation>
    </message>
    <message>
        <source>computed</source>
        <translation>berechnet</translation>
    </message>
    <message>
        <source>group either by values or by where a group starts</source>
        <translation>entweder nach Werten gruppieren oder danach, wo eine Gruppe beginnt</translation>
    </message>
    <message>
        <source>grouping would keep only one %1 of each group; disconnect it, group, and connect it again</source>
        <translation>beim Gruppieren bliebe je Gruppe nur ein %1; die Verbindung löschen, gruppieren und neu verbinden</translation>
    </message>
    <message>
        <source>%1 is part of a copy; drag a field onto it to put that in its place</source>
        <translation>%1 gehört zu einer Kopie; ein Feld darauf ziehen, um es an seine Stelle zu setzen</translation>
    </message>
    <message>
        <source>there is one %1 in each %2; to have more, drag a list onto it</source>
        <translation>es gibt ein %1 je %2; für mehr eine Liste darauf ziehen</translation>
    </message>
    <message>
        <source>The value of %1</source>
        <translation>Der Wert von %1</translation>
    </message>
    <message>
        <source>When %1 is made</source>
        <translation>Wann %1 entsteht</translation>
    </message>
    <message>
        <source>The template %1 fills %2</source>
        <translation>Die Vorlage %1 füllt %2</translation>
    </message>
    <message>
        <source>Which records the rule %1 takes</source>
        <translation>Welche Datensätze die Regel %1 nimmt</translation>
    </message>
    <message>
        <source>How %1 is made from %2</source>
        <translation>Wie %1 aus %2 entsteht</translation>
    </message>
    <message>
        <source>This is part of the template %1, so it changes in all %2 places that use it.</source>
        <translation>Dies gehört zur Vorlage %1 und ändert sich daher an allen %2 Stellen, die sie verwenden.</translation>
    </message>
    <message>
        <source>a function sees only its arguments</source>
        <translation>eine Funktion sieht nur ihre Argumente</translation>
    </message>
    <message>
        <source>the template %1 sees only what is in its arguments</source>
        <translation>die Vorlage %1 sieht nur, was in ihren Argumenten steht</translation>
    </message>
    <message>
        <source>%1 is %2</source>
        <translation>%1 ist %2</translation>
    </message>
    <message>
        <source>this condition chooses between two things, so it cannot be removed</source>
        <translation>diese Bedingung wählt zwischen zwei Dingen und lässt sich daher nicht entfernen</translation>
    </message>
    <message>
        <source>Set when %1 is made</source>
        <translation>Festlegen, wann %1 entsteht</translation>
    </message>
    <message>
        <source>Filter, group or sort %1</source>
        <translation>%1 filtern, gruppieren oder sortieren</translation>
    </message>
    <message>
        <source>Use the template %1 for %2</source>
        <translation>Die Vorlage %1 für %2 verwenden</translation>
    </message>
    <message>
        <source>Members</source>
        <translation>Mitglieder</translation>
    </message>
    <message>
        <source>Holds</source>
        <translation>Gilt</translation>
    </message>
    <message>
        <source>More</source>
        <translation>Weitere</translation>
    </message>
    <message>
        <source>Common</source>
        <translation>Häufig</translation>
    </message>
    <message>
        <source>choose by a condition</source>
        <translation>nach einer Bedingung wählen</translation>
    </message>
    <message>
        <source>negative when…</source>
        <translation>negativ, wenn…</translation>
    </message>
    <message>
        <source>The amount with its sign turned where a condition holds</source>
        <translation>Der Betrag mit umgekehrtem Vorzeichen, wo eine Bedingung gilt</translation>
    </message>
    <message>
        <source>look up in a table</source>
        <translation>in einer Codetabelle nachschlagen</translation>
    </message>
    <message>
        <source>Says for each value what it becomes</source>
        <translation>Gibt für jeden Wert an, was aus ihm wird</translation>
    </message>
    <message>
        <source>followed by a space and…</source>
        <translation>gefolgt von Leerzeichen und…</translation>
    </message>
    <message>
        <source>This project</source>
        <translation>Dieses Projekt</translation>
    </message>
    <message>
        <source>the parameter %1</source>
        <translation>der Parameter %1</translation>
    </message>
    <message>
        <source>a new parameter</source>
        <translation>ein neuer Parameter</translation>
    </message>
    <message>
        <source>A value that is given at each run</source>
        <translation>Ein Wert, der bei jedem Lauf angegeben wird</translation>
    </message>
    <message>
        <source>Lists</source>
        <translation>Listen</translation>
    </message>
    <message>
        <source>Text</source>
        <translation>Text</translation>
    </message>
    <message>
        <source>with something before it</source>
        <translation>mit etwas davor</translation>
    </message>
    <message>
        <source>without spaces</source>
        <translation>ohne Leerzeichen</translation>
    </message>
    <message>
        <source>Numbers</source>
        <translation>Zahlen</translation>
    </message>
    <message>
        <source>with a decimal comma</source>
        <translation>mit Dezimalkomma</translation>
    </message>
    <message>
        <source>Dates</source>
        <translation>Datum und Zeit</translation>
    </message>
    <message>
        <source>Conditions</source>
        <translation>Bedingungen</translation>
    </message>
    <message>
        <source>is</source>
        <translation>ist</translation>
    </message>
    <message>
        <source>is not</source>
        <translation>ist nicht</translation>
    </message>
    <message>
        <source>is less than</source>
        <translation>ist kleiner als</translation>
    </message>
    <message>
        <source>is at most</source>
        <translation>ist höchstens</translation>
    </message>
    <message>
        <source>is more than</source>
        <translation>ist größer als</translation>
    </message>
    <message>
        <source>is at least</source>
        <translation>ist mindestens</translation>
    </message>
    <message>
        <source>contains</source>
        <translation>enthält</translation>
    </message>
    <message>
        <source>starts with</source>
        <translation>beginnt mit</translation>
    </message>
    <message>
        <source>ends with</source>
        <translation>endet auf</translation>
    </message>
    <message>
        <source>matches the pattern</source>
        <translation>passt auf das Muster</translation>
    </message>
    <message>
        <source>is present</source>
        <translation>ist vorhanden</translation>
    </message>
    <message>
        <source>is absent</source>
        <translation>fehlt</translation>
    </message>
    <message>
        <source>and</source>
        <translation>und</translation>
    </message>
    <message>
        <source>or</source>
        <translation>oder</translation>
    </message>
    <message>
        <source>does not hold</source>
        <translation>gilt nicht</translation>
    </message>
    <message>
        <source>choice</source>
        <translation>Auswahl</translation>
    </message>
    <message>
        <source>if absent, use</source>
        <translation>falls es fehlt</translation>
    </message>
    <message>
        <source>plus</source>
        <translation>plus</translation>
    </message>
    <message>
        <source>minus</source>
        <translation>minus</translation>
    </message>
    <message>
        <source>times</source>
        <translation>mal</translation>
    </message>
    <message>
        <source>divided by</source>
        <translation>geteilt durch</translation>
    </message>
    <message>
        <source>the first</source>
        <translation>das erste</translation>
    </message>
    <message>
        <source>the last</source>
        <translation>das letzte</translation>
    </message>
    <message>
        <source>joined</source>
        <translation>verkettet</translation>
    </message>
    <message>
        <source>sum</source>
        <translation>Summe</translation>
    </message>
    <message>
        <source>count</source>
        <translation>Anzahl</translation>
    </message>
    <message>
        <source>average</source>
        <translation>Mittelwert</translation>
    </message>
    <message>
        <source>the least</source>
        <translation>das kleinste</translation>
    </message>
    <message>
        <source>the greatest</source>
        <translation>das größte</translation>
    </message>
    <message>
        <source>without duplicates</source>
        <translation>ohne Doppelte</translation>
    </message>
    <message>
        <source>followed by</source>
        <translation>gefolgt von</translation>
    </message>
    <message>
        <source>trimmed</source>
        <translation>Leerraum bereinigt</translation>
    </message>
    <message>
        <source>in capitals</source>
        <translation>in Großbuchstaben</translation>
    </message>
    <message>
        <source>in small letters</source>
        <translation>in Kleinbuchstaben</translation>
    </message>
    <message>
        <source>a part</source>
        <translation>ein Teil</translation>
    </message>
    <message>
        <source>the part before</source>
        <translation>der Teil vor</translation>
    </message>
    <message>
        <source>the part after</source>
        <translation>der Teil nach</translation>
    </message>
    <message>
        <source>replace</source>
        <translation>ersetzen</translation>
    </message>
    <message>
        <source>swap characters</source>
        <translation>Zeichen tauschen</translation>
    </message>
    <message>
        <source>length</source>
        <translation>Länge</translation>
    </message>
    <message>
        <source>rounded</source>
        <translation>gerundet</translation>
    </message>
    <message>
        <source>without its sign</source>
        <translation>ohne Vorzeichen</translation>
    </message>
    <message>
        <source>number format</source>
        <translation>Zahlenformat</translation>
    </message>
    <message>
        <source>read as a number</source>
        <translation>als Zahl lesen</translation>
    </message>
    <message>
        <source>date format</source>
        <translation>Datumsformat</translation>
    </message>
    <message>
        <source>date and time format</source>
        <translation>Datums- und Zeitformat</translation>
    </message>
    <message>
        <source>time format</source>
        <translation>Zeitformat</translation>
    </message>
    <message>
        <source>read as a date</source>
        <translation>als Datum lesen</translation>
    </message>
    <message>
        <source>read as a date and time</source>
        <translation>als Datum mit Uhrzeit lesen</translation>
    </message>
    <message>
        <source>add days</source>
        <translation>Tage addieren</translation>
    </message>
    <message>
        <source>the year</source>
        <translation>das Jahr</translation>
    </message>
    <message>
        <source>the month</source>
        <translation>der Monat</translation>
    </message>
    <message>
        <source>the day</source>
        <translation>der Tag</translation>
    </message>
    <message>
        <source>today</source>
        <translation>heute</translation>
    </message>
    <message>
        <source>now</source>
        <translation>jetzt</translation>
    </message>
    <message>
        <source>running number</source>
        <translation>laufende Nummer</translation>
    </message>
    <message>
        <source>negated</source>
        <translation>negiert</translation>
    </message>
    <message>
        <source>use</source>
        <translation>dann</translation>
    </message>
    <message>
        <source>from position</source>
        <translation>ab Stelle</translation>
    </message>
    <message>
        <source>pattern</source>
        <translation>Muster</translation>
    </message>
    <message>
        <source>with</source>
        <translation>mit</translation>
    </message>
    <message>
        <source>decimal places</source>
        <translation>Nachkommastellen</translation>
    </message>
    <message>
        <source>each of</source>
        <translation>jedes von</translation>
    </message>
    <message>
        <source>decimal mark</source>
        <translation>Dezimalzeichen</translation>
    </message>
    <message>
        <source>options</source>
        <translation>Optionen</translation>
    </message>
    <message>
        <source>defined as</source>
        <translation>definiert als</translation>
    </message>
    <message>
        <source>fill in the table: say what at least one value becomes</source>
        <translation>die Tabelle ausfüllen: für mindestens einen Wert angeben, was aus ihm wird</translation>
    </message>
    <message>
        <source>put %1 between the brackets of its parent first, in the text</source>
        <translation>zuerst im Text %1 in die Klammern seines Elternknotens setzen</translation>
    </message>
    <message>
        <source>Make a template of %1</source>
        <translation>Aus %1 eine Vorlage machen</translation>
    </message>
    <message>
        <source>This is now the template %1. Right-click another element of the target to use it there.</source>
        <translation>Das ist jetzt die Vorlage %1. Ein Rechtsklick auf ein anderes Element des Ziels verwendet sie dort.</translation>
    </message>
    <message>
        <source>connect the fields of %1 first</source>
        <translation>zuerst die Felder von %1 verbinden</translation>
    </message>
    <message>
        <source>%1 is filled by the template %2 already</source>
        <translation>%1 wird schon von der Vorlage %2 gefüllt</translation>
    </message>
    <message>
        <source>choose a field or type a value for each empty place</source>
        <translation>für jede leere Stelle ein Feld wählen oder einen Wert eingeben</translation>
    </message>
    <message>
        <source>Copy %1 to %2</source>
        <translation>%1 nach %2 kopieren</translation>
    </message>
    <message>
        <source>only the text can mend this</source>
        <translation>das lässt sich nur im Text beheben</translation>
    </message>
    <message>
        <source>without %1 the rest of the rule would mean something else, so mend it in the text</source>
        <translation>ohne %1 hätte der Rest der Regel eine andere Bedeutung; beheben Sie das im Text</translation>
    </message>
    <message>
        <source>Remove what needs %1</source>
        <translation>Entfernen, was %1 braucht</translation>
    </message>
    <message>
        <source>mend the syntax error first, so that the rules can follow the move</source>
        <translation>beheben Sie zuerst den Syntaxfehler, damit die Regeln dem Verschieben folgen können</translation>
    </message>
    <message>
        <source>line %1 cannot follow the move, so connect it again</source>
        <translation>Zeile %1 kann dem Verschieben nicht folgen; verbinden Sie sie neu</translation>
    </message>
    <message>
        <source>Show %1</source>
        <translation>%1 zeigen</translation>
    </message>
    <message>
        <source>Add samples</source>
        <translation>Beispiele hinzufügen</translation>
    </message>
    <message>
        <source>Remove the test %1</source>
        <translation>Test %1 entfernen</translation>
    </message>
    <message>
        <source>the source schema is inferred from %1, so it stays</source>
        <translation>das Quellschema wird aus %1 abgeleitet, daher bleibt die Datei</translation>
    </message>
    <message>
        <source>Remove %1</source>
        <translation>%1 entfernen</translation>
    </message>
    <message>
        <source>Keep the test %1</source>
        <translation>Test %1 anlegen</translation>
    </message>
    <message>
        <source>Keep tests</source>
        <translation>Tests anlegen</translation>
    </message>
    <message>
        <source>the source-kinds solver does not apply: no path leads to %1 in every source</source>
        <translation>der Löser source-kinds ist nicht anwendbar: kein Pfad führt in jeder Quelle zu %1</translation>
    </message>
    <message>
        <source>XSLT cannot take this mapping: it writes XSLT&apos;s own namespace, or gives the prefix xsl to another</source>
        <translation>XSLT kann diese Abbildung nicht übernehmen: Sie schreibt den Namensraum von XSLT selbst oder gibt das Präfix xsl einem anderen</translation>
    </message>
    <message>
        <source>compile it with --to xquery</source>
        <translation>mit --to xquery übersetzen</translation>
    </message>
    <message>
        <source>the key %1 tells no two %2 apart, as the selector &quot;.&quot; picks only the one that declares it</source>
        <translation>der Schlüssel %1 unterscheidet keine zwei %2, da der Selektor &quot;.&quot; nur das Element wählt, das ihn deklariert</translation>
    </message>
    <message>
        <source>declare it on an element above, with a selector that leads to %1</source>
        <translation>deklarieren Sie ihn an einem Element darüber, mit einem Selektor, der zu %1 führt</translation>
    </message>
    <message>
        <source>declare it on %1 with the selector %2, or give the project the line: %3</source>
        <translation>deklarieren Sie ihn an %1 mit dem Selektor %2, oder geben Sie dem Projekt die Zeile: %3</translation>
    </message>
    <message>
        <source>declare it on %1 with the selector %2</source>
        <translation>deklarieren Sie ihn an %1 mit dem Selektor %2</translation>
    </message>
    <message>
        <source>%1 looks for the key %2 only inside the one %3 that declares it</source>
        <translation>%1 sucht den Schlüssel %2 nur in dem einen %3, das es deklariert</translation>
    </message>
    <message>
        <source>declare both on an element that holds %1 and %2, with selectors that lead to those</source>
        <translation>deklarieren Sie beide an einem Element, das %1 und %2 enthält, mit Selektoren, die zu diesen führen</translation>
    </message>
    <message>
        <source>the project has no test %1</source>
        <translation>das Projekt hat keinen Test %1</translation>
    </message>
    <message>
        <source>The nodes that one step can match</source>
        <translation>Die Knoten, auf die ein Schritt passen kann</translation>
    </message>
    <message>
        <source>XSLT has no solver but the chase</source>
        <translation>XSLT hat außer dem Chase keinen Löser</translation>
    </message>
    <message>
        <source>XSLT cannot take rule %1: it uses %2 in its target, which needs a solver</source>
        <translation>XSLT kann die Regel %1 nicht übernehmen: Sie verwendet %2 in ihrem Ziel, was einen Löser braucht</translation>
    </message>
    <message>
        <source>XSLT cannot take rule %1: its firings compete for a few places of %2, which needs a solver</source>
        <translation>XSLT kann die Regel %1 nicht übernehmen: Ihre Anwendungen konkurrieren um wenige Plätze für %2, was einen Löser braucht</translation>
    </message>
    <message>
        <source>compile it with --to xquery, or add --solver chase if there is always room</source>
        <translation>mit --to xquery übersetzen oder --solver chase ergänzen, wenn immer Platz ist</translation>
    </message>
    <message>
        <source>distinct() takes a column, and keeps each of its nodes once</source>
        <translation>distinct() nimmt eine Spalte und behält jeden ihrer Knoten einmal</translation>
    </message>
    <message>
        <source>to keep each value once, write select distinct</source>
        <translation>um jeden Wert einmal zu behalten, schreiben Sie select distinct</translation>
    </message>
    <message>
        <source>The pieces of text, for the value of an element that holds others</source>
        <translation>Die Textstücke, für den Wert eines Elements, das andere enthält</translation>
    </message>
    <message>
        <source>The XML of each &lt;%1&gt;</source>
        <translation>Das XML jedes &lt;%1&gt;</translation>
    </message>
    <message>
        <source>This does not run in the sqlite3 shell, which has no equal of: %1</source>
        <translation>Dies läuft nicht in der sqlite3-Shell, denn sie hat keine Entsprechung für: %1</translation>
    </message>
    <message>
        <source>For sqlite3, on what shred --scheme inline made. It changes nothing in that file.</source>
        <translation>Für sqlite3, auf dem Ergebnis von shred --scheme inline. Die Datei bleibt unverändert.</translation>
    </message>
    <message>
        <source>Such a file holds one document, so the result is that of the first.</source>
        <translation>Eine solche Datei enthält ein Dokument, daher ist das Ergebnis das des ersten.</translation>
    </message>
    <message>
        <source>the query cannot take the value in %1</source>
        <translation>die Abfrage kann den Wert in %1 nicht verarbeiten</translation>
    </message>
    <message>
        <source>The result</source>
        <translation>Das Ergebnis</translation>
    </message>
    <message>
        <source>The same rows, with names as they are spelt</source>
        <translation>Dieselben Zeilen, mit den Namen in ihrer Schreibweise</translation>
    </message>
    <message>
        <source>%1 is %2 here, but the value dependency %3 already has %4 for %5, on line %6</source>
        <translation>%1 ist hier %2, aber die Wertabhängigkeit %3 hat für %5 schon %4, in Zeile %6</translation>
    </message>
    <message>
        <source>make the two agree, or go on with --lenient</source>
        <translation>gleichen Sie die beiden an, oder fahren Sie mit --lenient fort</translation>
    </message>
    <message>
        <source>the ID %1 is used twice</source>
        <translation>die ID %1 wird zweimal verwendet</translation>
    </message>
    <message>
        <source>the key %1 has the value %2 twice</source>
        <translation>der Schlüssel %1 hat den Wert %2 zweimal</translation>
    </message>
    <message>
        <source>these are no longer declared: %1</source>
        <translation>nicht mehr deklariert: %1</translation>
    </message>
    <message>
        <source>the order or the number of children is less strict in %1</source>
        <translation>Reihenfolge oder Anzahl der Kinder ist weniger streng in %1</translation>
    </message>
    <message>
        <source>the type of the value is less strict in %1</source>
        <translation>der Typ des Werts ist weniger streng in %1</translation>
    </message>
    <message>
        <source>the default or fixed value is gone from %1</source>
        <translation>der Vorgabe- oder Festwert fehlt in %1</translation>
    </message>
    <message>
        <source>nillable or abstract is gone from %1</source>
        <translation>nillable oder abstract fehlt in %1</translation>
    </message>
    <message>
        <source>block is gone from %1</source>
        <translation>block fehlt in %1</translation>
    </message>
    <message>
        <source>xsi:type can no longer name %1</source>
        <translation>xsi:type kann %1 nicht mehr nennen</translation>
    </message>
    <message>
        <source>these keys and dependencies are gone: %1</source>
        <translation>diese Schlüssel und Abhängigkeiten fehlen: %1</translation>
    </message>
    <message>
        <source>a wildcard checks less in %1</source>
        <translation>ein Platzhalter prüft weniger in %1</translation>
    </message>
    <message>
        <source>the description is gone from %1</source>
        <translation>die Beschreibung fehlt in %1</translation>
    </message>
    <message>
        <source>final is gone from %1</source>
        <translation>final fehlt in %1</translation>
    </message>
    <message>
        <source>these substitution groups are written out as choices: %1</source>
        <translation>diese Ersetzungsgruppen sind als Auswahl ausgeschrieben: %1</translation>
    </message>
    <message>
        <source>these named groups are written out where they are used: %1</source>
        <translation>diese benannten Gruppen sind an ihren Verwendungsstellen ausgeschrieben: %1</translation>
    </message>
    <message>
        <source>these notations are gone: %1</source>
        <translation>diese Notationen fehlen: %1</translation>
    </message>
    <message>
        <source>xs:appinfo is gone from %1</source>
        <translation>xs:appinfo fehlt in %1</translation>
    </message>
    <message>
        <source>Add the source %1</source>
        <translation>Quelle %1 hinzufügen</translation>
    </message>
    <message>
        <source>Set how the source is read</source>
        <translation>Festlegen, wie die Quelle gelesen wird</translation>
    </message>
    <message>
        <source>this value has a control character, or bytes that are no text</source>
        <translation>dieser Wert enthält ein Steuerzeichen oder Bytes, die kein Text sind</translation>
    </message>
    <message>
        <source>remove them; a mapping can hold only the characters of XML</source>
        <translation>entfernen Sie sie; eine Abbildung kann nur die Zeichen von XML enthalten</translation>
    </message>
    <message>
        <source>this is %1, and %2 does not describe such a file</source>
        <translation>dies ist %1, und %2 beschreibt keine solche Datei</translation>
    </message>
    <message>
        <source>name a file like this one as the source</source>
        <translation>geben Sie eine Datei wie diese als Quelle an</translation>
    </message>
    <message>
        <source>a copy would lose it; add it to the source&apos;s sample, or skip it with --lenient</source>
        <translation>eine Kopie würde das verlieren; ergänzen Sie es im Beispiel der Quelle, oder übergehen Sie es mit --lenient</translation>
    </message>
    <message>
        <source>no rule can read it</source>
        <translation>keine Regel kann das lesen</translation>
    </message>
    <message>
        <source>the source $%1 has no document</source>
        <translation>die Quelle $%1 hat kein Dokument</translation>
    </message>
    <message>
        <source>add document &quot;FILE&quot; to its line, or give one with --source %1=FILE</source>
        <translation>ergänzen Sie document &quot;DATEI&quot; in ihrer Zeile, oder geben Sie eines mit --source %1=DATEI an</translation>
    </message>
    <message>
        <source>a DTD with the name %1 cannot stand beside a source that has types</source>
        <translation>eine DTD mit dem Namen %1 kann nicht neben einer Quelle mit Typen stehen</translation>
    </message>
    <message>
        <source>convert it to an XSD</source>
        <translation>wandeln Sie sie in ein XSD um</translation>
    </message>
    <message>
        <source>no solution: in the result at %1, %2</source>
        <translation>keine Lösung: im Ergebnis bei %1: %2</translation>
    </message>
    <message>
        <source>change the rules, or the source</source>
        <translation>ändern Sie die Regeln oder die Quelle</translation>
    </message>
    <message>
        <source>the source has no key %1 here</source>
        <translation>die Quelle hat hier keinen Schlüssel %1</translation>
    </message>
    <message>
        <source>these values of &quot;format&quot; are not checked: %1</source>
        <translation>diese Werte von &quot;format&quot; werden nicht geprüft: %1</translation>
    </message>
    <message>
        <source>the $ref %1 leads to nothing in a local file</source>
        <translation>der $ref %1 führt zu nichts in einer lokalen Datei</translation>
    </message>
    <message>
        <source>the keyword %1 cannot be honoured</source>
        <translation>das Schlüsselwort %1 kann nicht eingehalten werden</translation>
    </message>
    <message>
        <source>the pattern %1 cannot be read</source>
        <translation>das Muster %1 ist nicht lesbar</translation>
    </message>
    <message>
        <source>a source is read without it, and no result that it applies to is written; change the schema</source>
        <translation>eine Quelle wird ohne es gelesen, und kein Ergebnis, für das es gilt, wird geschrieben; ändern Sie das Schema</translation>
    </message>
    <message>
        <source>the schema allows nothing here</source>
        <translation>das Schema erlaubt hier nichts</translation>
    </message>
    <message>
        <source>the schema allows no key %1 here</source>
        <translation>das Schema erlaubt hier keinen Schlüssel %1</translation>
    </message>
    <message>
        <source>%1 breaks the schema&apos;s %2</source>
        <translation>%1 verletzt %2 im Schema</translation>
    </message>
    <message>
        <source>the key %1 is required</source>
        <translation>der Schlüssel %1 ist erforderlich</translation>
    </message>
    <message>
        <source>this is not JSON: %1</source>
        <translation>dies ist kein JSON: %1</translation>
    </message>
    <message>
        <source>mend it; JSON has no comments, and no comma before a closing bracket</source>
        <translation>korrigieren Sie es; JSON kennt keine Kommentare und kein Komma vor einer schließenden Klammer</translation>
    </message>
    <message>
        <source>this object has the key %1 twice</source>
        <translation>dieses Objekt hat den Schlüssel %1 zweimal</translation>
    </message>
    <message>
        <source>remove one, or put both values in an array</source>
        <translation>entfernen Sie einen, oder schreiben Sie beide Werte in ein Array</translation>
    </message>
    <message>
        <source>change the rule that makes it</source>
        <translation>ändern Sie die Regel, die das erzeugt</translation>
    </message>
    <message>
        <source>JSON has no place for the attribute %1 of %2</source>
        <translation>JSON hat keinen Platz für das Attribut %1 von %2</translation>
    </message>
    <message>
        <source>%1 is no %2 of JSON</source>
        <translation>%1 hat nicht den JSON-Typ %2</translation>
    </message>
    <message>
        <source>a value of JSON is only one of a text, an array and an object, and %1 would be several</source>
        <translation>ein JSON-Wert ist entweder Text, Array oder Objekt, und %1 wäre mehreres davon</translation>
    </message>
    <message>
        <source>a project cannot be a source here</source>
        <translation>ein Projekt kann hier keine Quelle sein</translation>
    </message>
    <message>
        <source>name its target schema</source>
        <translation>geben Sie sein Zielschema an</translation>
    </message>
    <message>
        <source>it refers to no row of %1</source>
        <translation>sie verweist auf keine Zeile von %1</translation>
    </message>
    <message>
        <source>no solution: the table %1 does not take a row: %2</source>
        <translation>keine Lösung: die Tabelle %1 nimmt eine Zeile nicht an: %2</translation>
    </message>
    <message>
        <source>%1 is too large for an integer</source>
        <translation>%1 ist zu groß für eine Ganzzahl</translation>
    </message>
    <message>
        <source>table %1, column %2, row </source>
        <translation>Tabelle %1, Spalte %2, Zeile </translation>
    </message>
    <message>
        <source>table %1, row </source>
        <translation>Tabelle %1, Zeile </translation>
    </message>
    <message>
        <source>this database lacks %1</source>
        <translation>dieser Datenbank fehlt %1</translation>
    </message>
    <message>
        <source>add them, or go on without them with --lenient</source>
        <translation>ergänzen Sie sie, oder fahren Sie mit --lenient ohne sie fort</translation>
    </message>
    <message>
        <source>the source has no %1</source>
        <translation>der Quelle fehlt %1</translation>
    </message>
    <message>
        <source>the quote that opens a cell in this row is never closed</source>
        <translation>das Anführungszeichen am Anfang einer Zelle dieser Zeile wird nie geschlossen</translation>
    </message>
    <message>
        <source>a cell in this row goes on after its closing quote</source>
        <translation>eine Zelle dieser Zeile geht nach ihrem schließenden Anführungszeichen weiter</translation>
    </message>
    <message>
        <source>put a cell between quotes as a whole, and double each quote inside it</source>
        <translation>setzen Sie eine Zelle als Ganzes in Anführungszeichen, und verdoppeln Sie jedes darin</translation>
    </message>
    <message>
        <source>column %1</source>
        <translation>Spalte %1</translation>
    </message>
    <message>
        <source>both %1 and %2 could be the separator</source>
        <translation>sowohl %1 als auch %2 könnte das Trennzeichen sein</translation>
    </message>
    <message>
        <source>write separator %1 after the file&apos;s name</source>
        <translation>schreiben Sie separator %1 hinter den Dateinamen</translation>
    </message>
    <message>
        <source>%1 lacks a character of the row %2</source>
        <translation>in %1 fehlt ein Zeichen der Zeile %2</translation>
    </message>
    <message>
        <source>save the target&apos;s sample as UTF-8</source>
        <translation>speichern Sie das Beispiel des Ziels als UTF-8</translation>
    </message>
    <message>
        <source>this line is no header</source>
        <translation>diese Zeile ist keine Kopfzeile</translation>
    </message>
    <message>
        <source>this file has no row that names its columns</source>
        <translation>diese Datei hat keine Zeile, die ihre Spalten benennt</translation>
    </message>
    <message>
        <source>add one, or say which line it is with: header 1</source>
        <translation>fügen Sie eine hinzu, oder nennen Sie die Zeile mit: header 1</translation>
    </message>
    <message>
        <source>this is no workbook that can be read (%1)</source>
        <translation>dies ist keine lesbare Arbeitsmappe (%1)</translation>
    </message>
    <message>
        <source>save it as .xlsx and without a password; the older .xls is not read</source>
        <translation>speichern Sie sie als .xlsx und ohne Kennwort; das ältere .xls wird nicht gelesen</translation>
    </message>
    <message>
        <source>the header lacks the columns %1</source>
        <translation>der Kopfzeile fehlen die Spalten %1</translation>
    </message>
    <message>
        <source>it has %1; rename those, or go on with --lenient</source>
        <translation>sie hat %1; benennen Sie diese um, oder fahren Sie mit --lenient fort</translation>
    </message>
    <message>
        <source>the source has no columns %1</source>
        <translation>die Quelle hat keine Spalten %1</translation>
    </message>
    <message>
        <source>this row has %1 cells, and the header has %2</source>
        <translation>diese Zeile hat %1 Zellen, die Kopfzeile aber %2</translation>
    </message>
    <message>
        <source>put a cell that holds the separator between quotes, or skip the row with --lenient</source>
        <translation>setzen Sie eine Zelle, die das Trennzeichen enthält, in Anführungszeichen, oder übergehen Sie die Zeile mit --lenient</translation>
    </message>
    <message>
        <source>give the column a label, or skip the row with --lenient</source>
        <translation>geben Sie der Spalte eine Überschrift, oder übergehen Sie die Zeile mit --lenient</translation>
    </message>
    <message>
        <source>this file does not name its encoding, and is read as %1</source>
        <translation>diese Datei nennt ihre Kodierung nicht und wird als %1 gelesen</translation>
    </message>
    <message>
        <source>if its letters come out wrong, write encoding &quot;NAME&quot; after the source&apos;s name</source>
        <translation>falls Buchstaben falsch erscheinen, schreiben Sie encoding &quot;NAME&quot; hinter den Namen der Quelle</translation>
    </message>
    <message>
        <source>there is no encoding %1</source>
        <translation>es gibt keine Kodierung %1</translation>
    </message>
    <message>
        <source>use a name such as UTF-8, windows-1252 or ISO-8859-15</source>
        <translation>verwenden Sie einen Namen wie UTF-8, windows-1252 oder ISO-8859-15</translation>
    </message>
    <message>
        <source>this line has bytes that are not %1</source>
        <translation>diese Zeile enthält Bytes, die kein %1 sind</translation>
    </message>
    <message>
        <source>save the file as UTF-8, or write encoding &quot;NAME&quot; after the source&apos;s name</source>
        <translation>speichern Sie die Datei als UTF-8, oder schreiben Sie encoding &quot;NAME&quot; hinter den Namen der Quelle</translation>
    </message>
    <message>
        <source>this workbook has no sheet %1</source>
        <translation>diese Arbeitsmappe hat kein Blatt %1</translation>
    </message>
    <message>
        <source>sheet %1, row </source>
        <translation>Blatt %1, Zeile </translation>
    </message>
    <message>
        <source>the sheets %1 and %2 could both be meant</source>
        <translation>die Blätter %1 und %2 könnten beide gemeint sein</translation>
    </message>
    <message>
        <source>write sheet %1 after the file&apos;s name</source>
        <translation>schreiben Sie sheet %1 hinter den Dateinamen</translation>
    </message>
    <message>
        <source>sheet %1, cell %2</source>
        <translation>Blatt %1, Zelle %2</translation>
    </message>
    <message>
        <source>this cell has a formula or a reference, but no stored value</source>
        <translation>diese Zelle hat eine Formel oder einen Verweis, aber keinen gespeicherten Wert</translation>
    </message>
    <message>
        <source>open the workbook in a spreadsheet, and save it again</source>
        <translation>öffnen Sie die Arbeitsmappe in einer Tabellenkalkulation, und speichern Sie sie erneut</translation>
    </message>
    <message>
        <source>row %1 of the workbook cannot be written: %2</source>
        <translation>Zeile %1 der Arbeitsmappe kann nicht geschrieben werden: %2</translation>
    </message>
    <message>
        <source>write CSV instead</source>
        <translation>schreiben Sie stattdessen CSV</translation>
    </message>
    <message>
        <source>a separator is one character of ASCII, and no quote</source>
        <translation>ein Trennzeichen ist ein einzelnes ASCII-Zeichen und kein Anführungszeichen</translation>
    </message>
    <message>
        <source>write &quot;;&quot;, or &quot;\t&quot; for a tab</source>
        <translation>schreiben Sie &quot;;&quot;, oder &quot;\t&quot; für einen Tabulator</translation>
    </message>
    <message>
        <source>lines count from 1</source>
        <translation>Zeilen zählen ab 1</translation>
    </message>
    <message>
        <source>only the main source can be a project</source>
        <translation>nur die Hauptquelle kann ein Projekt sein</translation>
    </message>
    <message>
        <source>name a schema or a sample here</source>
        <translation>geben Sie hier ein Schema oder ein Beispiel an</translation>
    </message>
    <message>
        <source>$%1 is a source, which only a path can start at</source>
        <translation>$%1 ist eine Quelle, bei der nur ein Pfad beginnen kann</translation>
    </message>
    <message>
        <source>go on with /, or choose another name here</source>
        <translation>fahren Sie mit / fort, oder wählen Sie hier einen anderen Namen</translation>
    </message>
    <message>
        <source>a path in the target cannot start at a source</source>
        <translation>ein Pfad im Ziel kann nicht bei einer Quelle beginnen</translation>
    </message>
    <message>
        <source>start it with /</source>
        <translation>beginnen Sie ihn mit /</translation>
    </message>
    <message>
        <source>give the number of the header&apos;s line, as in: header 3</source>
        <translation>geben Sie die Nummer der Kopfzeile an, etwa: header 3</translation>
    </message>
    <message>
        <source>the projects form a cycle, as each is the source of the one before: %1, %2</source>
        <translation>die Projekte bilden einen Kreis, denn jedes ist die Quelle des vorigen: %1, %2</translation>
    </message>
    <message>
        <source>give one of them a schema or a sample as its source</source>
        <translation>geben Sie einem davon ein Schema oder ein Beispiel als Quelle</translation>
    </message>
    <message>
        <source>the kinds of the source cannot take a further source or a chain</source>
        <translation>die Arten der Quelle erlauben keine weitere Quelle und keine Kette</translation>
    </message>
    <message>
        <source>the project has no source $%1</source>
        <translation>das Projekt hat keine Quelle $%1</translation>
    </message>
    <message>
        <source>the target is %1, which cannot be written as %2</source>
        <translation>das Ziel ist %1 und kann nicht als %2 geschrieben werden</translation>
    </message>
    <message>
        <source>end the name in %1</source>
        <translation>lassen Sie den Namen auf %1 enden</translation>
    </message>
    <message>
        <source>run the project with Espalier, or give it an XSD or a DTD at either end</source>
        <translation>führen Sie das Projekt mit Espalier aus, oder geben Sie ihm auf beiden Seiten ein XSD oder eine DTD</translation>
    </message>
    <message>
        <source>%1 cannot take the further source $%2</source>
        <translation>%1 kann die weitere Quelle $%2 nicht verarbeiten</translation>
    </message>
    <message>
        <source>%1 cannot take a chain of projects</source>
        <translation>%1 kann keine Kette von Projekten verarbeiten</translation>
    </message>
    <message>
        <source>%1 cannot take a source in %2</source>
        <translation>%1 kann keine Quelle in %2 verarbeiten</translation>
    </message>
    <message>
        <source>%1 cannot take a target in %2</source>
        <translation>%1 kann kein Ziel in %2 schreiben</translation>
    </message>
    <message>
        <source>The few members of a list that can decide the result</source>
        <translation>Die wenigen Elemente einer Liste, die das Ergebnis entscheiden können</translation>
    </message>
    <message>
        <source>%1 can be read in several ways. Double-click %2 to choose one.</source>
        <translation>%1 lässt sich auf mehrere Arten lesen. Doppelklicken Sie auf %2, um eine zu wählen.</translation>
    </message>
    <message>
        <source>%1 does not take %2 as it is spelt, so the line converts it.</source>
        <translation>%1 nimmt %2 in dieser Schreibweise nicht an, daher wandelt die Linie den Wert um.</translation>
    </message>
    <message>
        <source>the rules cannot be written: %1</source>
        <translation>die Regeln lassen sich nicht schreiben: %1</translation>
    </message>
    <message>
        <source>draw the mapping in the workbench</source>
        <translation>zeichnen Sie die Abbildung in der Werkbank</translation>
    </message>
    <message>
        <source>%1 may go to %2, as %3</source>
        <translation>%1 gehört vielleicht nach %2: %3</translation>
    </message>
    <message>
        <source>connect them if that is right, or give an example</source>
        <translation>verbinden Sie beide, wenn das stimmt, oder geben Sie ein Beispiel</translation>
    </message>
    <message>
        <source>the schemas have too little in common for any rule</source>
        <translation>die Schemas haben für eine Regel zu wenig gemeinsam</translation>
    </message>
    <message>
        <source>give an example of an input and its result</source>
        <translation>geben Sie ein Beispiel für eine Eingabe und ihr Ergebnis</translation>
    </message>
    <message>
        <source>%1 is required, and nothing in the source resembles it</source>
        <translation>%1 ist erforderlich, und nichts in der Quelle ähnelt ihm</translation>
    </message>
    <message>
        <source>connect it, or give an example</source>
        <translation>verbinden Sie es, oder geben Sie ein Beispiel</translation>
    </message>
    <message>
        <source>the rules do not yet give the result of every example</source>
        <translation>die Regeln liefern noch nicht das Ergebnis jedes Beispiels</translation>
    </message>
    <message>
        <source>espalier-cli test lists the differences</source>
        <translation>espalier-cli test listet die Unterschiede auf</translation>
    </message>
    <message>
        <source>there is nothing to learn from</source>
        <translation>es gibt nichts, woraus sich lernen ließe</translation>
    </message>
    <message>
        <source>name a source and a target, and add a test with an input and the result to expect</source>
        <translation>nennen Sie Quelle und Ziel, und fügen Sie einen Test mit einer Eingabe und dem erwarteten Ergebnis hinzu</translation>
    </message>
    <message>
        <source>%1 was learned, but cannot be added to the rule that makes its record</source>
        <translation>%1 wurde gelernt, passt aber nicht in die Regel, die seinen Datensatz erzeugt</translation>
    </message>
    <message>
        <source>nothing in the source explains %1: %2</source>
        <translation>nichts in der Quelle erklärt %1: %2</translation>
    </message>
    <message>
        <source>connect it, give it a param, or add examples that show where it comes from</source>
        <translation>verbinden Sie es, geben Sie ihm einen param, oder ergänzen Sie Beispiele, die seine Herkunft zeigen</translation>
    </message>
    <message>
        <source>Accept learned connections</source>
        <translation>Gelernte Verbindungen übernehmen</translation>
    </message>
    <message>
        <source>they have the same structure</source>
        <translation>beide sind gleich aufgebaut</translation>
    </message>
    <message>
        <source>they have the same structure, but for %1 nodes</source>
        <translation>beide sind bis auf %1 Knoten gleich aufgebaut</translation>
    </message>
    <message>
        <source>the names are alike, but another node fits as well</source>
        <translation>die Namen ähneln sich, aber ein anderer Knoten passt ebenso</translation>
    </message>
    <message>
        <source>they have the same codes</source>
        <translation>beide haben dieselben Codes</translation>
    </message>
    <message>
        <source>their documentation agrees</source>
        <translation>ihre Dokumentation stimmt überein</translation>
    </message>
    <message>
        <source>the names are alike, but the values need converting</source>
        <translation>die Namen ähneln sich, aber die Werte müssen umgewandelt werden</translation>
    </message>
    <message>
        <source>the names are alike, but the types differ</source>
        <translation>die Namen ähneln sich, aber die Typen sind verschieden</translation>
    </message>
    <message>
        <source>they hold fields of the same names</source>
        <translation>beide enthalten gleichnamige Felder</translation>
    </message>
    <message>
        <source>the examples fit %1, and just as well %2</source>
        <translation>zu den Beispielen passt %1, und ebenso %2</translation>
    </message>
    <message>
        <source>%1 rests on a single value</source>
        <translation>%1 stützt sich auf einen einzigen Wert</translation>
    </message>
    <message>
        <source>%1 rests on only %2 values</source>
        <translation>%1 stützt sich auf nur %2 Werte</translation>
    </message>
    <message>
        <source>%1 gives only some of the values</source>
        <translation>%1 liefert nur einen Teil der Werte</translation>
    </message>
    <message>
        <source>no condition tells when it is left out</source>
        <translation>keine Bedingung sagt, wann es entfällt</translation>
    </message>
    <message>
        <source>the condition %1 rests on few records</source>
        <translation>die Bedingung %1 stützt sich auf wenige Datensätze</translation>
    </message>
    <message>
        <source>no field tells the order of the records</source>
        <translation>kein Feld bestimmt die Reihenfolge der Datensätze</translation>
    </message>
    <message>
        <source>one for each record with the same key</source>
        <translation>eines je Datensatz mit demselben Schlüssel</translation>
    </message>
    <message>
        <source>one for each record</source>
        <translation>eines je Datensatz</translation>
    </message>
    <message>
        <source>one for each group of records with equal keys</source>
        <translation>eines je Gruppe von Datensätzen mit gleichen Schlüsseln</translation>
    </message>
    <message>
        <source>one for each record where %1</source>
        <translation>eines je Datensatz mit %1</translation>
    </message>
    <message>
        <source>the same values</source>
        <translation>dieselben Werte</translation>
    </message>
    <message>
        <source>the examples fit %1</source>
        <translation>zu den Beispielen passt %1</translation>
    </message>
    <message>
        <source>check the rule for %1, or add an example that settles it</source>
        <translation>prüfen Sie die Regel für %1, oder ergänzen Sie ein Beispiel, das es entscheidet</translation>
    </message>
</context>
<context>
    <name>Examples</name>
    <message>
        <source>Books to writers</source>
        <translation>Von Büchern zu Autoren</translation>
    </message>
    <message>
        <source>Regroup by a key, merge two rules, see nulls and certain answers</source>
        <translation>Nach einem Schlüssel umgruppieren, zwei Regeln vereinen, Nullwerte und sichere Antworten sehen</translation>
    </message>
    <message>
        <source>Your first mapping</source>
        <translation>Ihre erste Abbildung</translation>
    </message>
    <message>
        <source>Two schemas and no rules yet: drag, or accept suggestions</source>
        <translation>Zwei Schemas und noch keine Regeln: ziehen oder Vorschläge annehmen</translation>
    </message>
    <message>
        <source>Orders to invoices</source>
        <translation>Von Bestellungen zu Rechnungen</translation>
    </message>
    <message>
        <source>A join, a filter, functions and constants, between two XSDs</source>
        <translation>Eine Verknüpfung, ein Filter, Funktionen und Konstanten zwischen zwei XSDs</translation>
    </message>
    <message>
        <source>Staff to departments</source>
        <translation>Vom Personal zu Abteilungen</translation>
    </message>
    <message>
        <source>Invented identifiers, references and a value dependency</source>
        <translation>Erfundene Kennungen, Verweise und eine Wertabhängigkeit</translation>
    </message>
    <message>
        <source>A timetable that clashes</source>
        <translation>Ein Stundenplan mit Konflikt</translation>
    </message>
    <message>
        <source>Find out why there is no solution, and why a rule is idle</source>
        <translation>Herausfinden, warum es keine Lösung gibt und warum eine Regel nie greift</translation>
    </message>
    <message>
        <source>A rota with two keys</source>
        <translation>Ein Dienstplan mit zwei Schlüsseln</translation>
    </message>
    <message>
        <source>Sibling order and fixed places: watch the search under Kinds</source>
        <translation>Reihenfolge und feste Plätze: die Suche unter „Bauformen“ verfolgen</translation>
    </message>
    <message>
        <source>Harvest to payouts</source>
        <translation>Von der Ernte zur Auszahlung</translation>
    </message>
    <message>
        <source>Loops, grouped totals, a copy, a parameter and a test</source>
        <translation>Schleifen, Summen je Gruppe, eine Kopie, ein Parameter und ein Test</translation>
    </message>
    <message>
        <source>Dues to direct debits</source>
        <translation>Beiträge zu Lastschriften</translation>
    </message>
    <message>
        <source>A CSV file as Excel saves it, and a second source</source>
        <translation>Eine CSV-Datei, wie Excel sie speichert, und eine zweite Quelle</translation>
    </message>
</context>
<context>
    <name>FileDialogs</name>
    <message>
        <source>All files (*)</source>
        <translation>Alle Dateien (*)</translation>
    </message>
    <message>
        <source>Espalier projects (*.esp)</source>
        <translation>Espalier-Projekte (*.esp)</translation>
    </message>
    <message>
        <source>XML documents (*.xml *.xml.gz)</source>
        <translation>XML-Dokumente (*.xml *.xml.gz)</translation>
    </message>
    <message>
        <source>Comma-separated values (*.csv)</source>
        <translation>Kommagetrennte Werte (*.csv)</translation>
    </message>
    <message>
        <source>SQLite databases (*.db *.sqlite)</source>
        <translation>SQLite-Datenbanken (*.db *.sqlite)</translation>
    </message>
    <message>
        <source>XQuery programs (*.xq)</source>
        <translation>XQuery-Programme (*.xq)</translation>
    </message>
    <message>
        <source>SQL scripts (*.sql)</source>
        <translation>SQL-Skripte (*.sql)</translation>
    </message>
    <message>
        <source>Web pages (*.html)</source>
        <translation>Webseiten (*.html)</translation>
    </message>
    <message>
        <source>JSON (*.json)</source>
        <translation>JSON (*.json)</translation>
    </message>
    <message>
        <source>XSLT stylesheets (*.xsl *.xslt)</source>
        <translation>XSLT-Stylesheets (*.xsl *.xslt)</translation>
    </message>
    <message>
        <source>Excel workbooks (*.xlsx)</source>
        <translation>Excel-Arbeitsmappen (*.xlsx)</translation>
    </message>
    <message>
        <source>Schemas and samples (%1)</source>
        <translation>Schemas und Beispiele (%1)</translation>
    </message>
    <message>
        <source>Documents (%1)</source>
        <translation>Dokumente (%1)</translation>
    </message>
    <message>
        <source>JSON Lines (*.jsonl)</source>
        <translation>JSON Lines (*.jsonl)</translation>
    </message>
</context>
<context>
    <name>Links</name>
    <message>
        <source>%1, if it is there (rule %2)</source>
        <translation>%1, falls vorhanden (Regel %2)</translation>
    </message>
    <message>
        <source>%1 (rule %2)</source>
        <translation>%1 (Regel %2)</translation>
    </message>
    <message>
        <source>invented</source>
        <translation>erfunden</translation>
    </message>
    <message>
        <source>%1 goes to %2</source>
        <translation>%1 geht nach %2</translation>
    </message>
    <message>
        <source>One %2 for each %1</source>
        <translation>Ein %2 je %1</translation>
    </message>
    <message>
        <source>A join: %1 must be equal</source>
        <translation>Eine Verknüpfung: %1 müssen gleich sein</translation>
    </message>
    <message>
        <source>An invented value (a labelled null), %1, in %2</source>
        <translation>Ein erfundener Wert (ein benannter Nullwert), %1, in %2</translation>
    </message>
    <message>
        <source>%1 is %2</source>
        <translation>%1 ist %2</translation>
    </message>
    <message>
        <source>Only where %1</source>
        <translation>Nur wo %1</translation>
    </message>
    <message>
        <source>copy</source>
        <translation>Kopie</translation>
    </message>
    <message>
        <source>One %2 for each group of %1: %3</source>
        <translation>Ein %2 für jede Gruppe von %1: %3</translation>
    </message>
    <message>
        <source>%2 gets a copy of all that is in %1</source>
        <translation>%2 erhält eine Kopie von allem in %1</translation>
    </message>
    <message>
        <source>%1 is made only where %2</source>
        <translation>%1 entsteht nur, wo %2</translation>
    </message>
    <message>
        <source>dropped</source>
        <translation>entfällt</translation>
    </message>
    <message>
        <source>The copy leaves %1 out: %2</source>
        <translation>Die Kopie lässt %1 aus: %2</translation>
    </message>
    <message>
        <source>The template %1 fills %2</source>
        <translation>Die Vorlage %1 füllt %2</translation>
    </message>
    <message>
        <source>Suggested: %1 goes to %2 (%3). Click the + to accept it.</source>
        <translation>Vorschlag: %1 geht nach %2 (%3). Ein Klick auf das + übernimmt ihn.</translation>
    </message>
</context>
<context>
    <name>NodeCommands</name>
    <message>
        <source>&amp;Optional</source>
        <translation>&amp;Optional</translation>
    </message>
    <message>
        <source>Keep the record even where this is absent</source>
        <translation>Den Datensatz auch behalten, wo dies fehlt</translation>
    </message>
    <message>
        <source>Leave this out where its source is absent</source>
        <translation>Dies weglassen, wo seine Quelle fehlt</translation>
    </message>
    <message>
        <source>&amp;Filter…</source>
        <translation>&amp;Filter…</translation>
    </message>
    <message>
        <source>Show in the Sa&amp;mple</source>
        <translation>Im &amp;Beispiel zeigen</translation>
    </message>
    <message>
        <source>Only the F&amp;irst</source>
        <translation>Nur das &amp;erste</translation>
    </message>
    <message>
        <source>Take one of these, as a field of its parent</source>
        <translation>Eines davon als Feld seines Elternknotens nehmen</translation>
    </message>
    <message>
        <source>&amp;Constant…</source>
        <translation>&amp;Konstante…</translation>
    </message>
    <message>
        <source>&amp;Function…</source>
        <translation>F&amp;unktion…</translation>
    </message>
    <message>
        <source>&amp;Group by This</source>
        <translation>Danach &amp;gruppieren</translation>
    </message>
    <message>
        <source>Merge the elements that agree on this value (a key)</source>
        <translation>Die Elemente zusammenführen, die in diesem Wert übereinstimmen (ein Schlüssel)</translation>
    </message>
    <message>
        <source>D&amp;epends On</source>
        <translation>&amp;Hängt ab von</translation>
    </message>
    <message>
        <source>Wherever the ticked fields agree, this value does too (a value dependency)</source>
        <translation>Wo die angehakten Felder übereinstimmen, tut es auch dieser Wert (eine Wertabhängigkeit)</translation>
    </message>
    <message>
        <source>&amp;Lookup Table…</source>
        <translation>&amp;Codetabelle…</translation>
    </message>
    <message>
        <source>&amp;Parameter…</source>
        <translation>&amp;Parameter…</translation>
    </message>
    <message>
        <source>Only &amp;When…</source>
        <translation>Nur &amp;wenn…</translation>
    </message>
    <message>
        <source>Filter, Group or Sor&amp;t…</source>
        <translation>Filtern, gruppieren oder sor&amp;tieren…</translation>
    </message>
    <message>
        <source>&amp;Make This a Template</source>
        <translation>Daraus eine &amp;Vorlage machen</translation>
    </message>
    <message>
        <source>Use the Template %1…</source>
        <translation>Die Vorlage %1 verwenden…</translation>
    </message>
</context>
<context>
    <name>PartCommands</name>
    <message>
        <source>the group</source>
        <translation>die Gruppe</translation>
    </message>
    <message>
        <source>any element</source>
        <translation>beliebiges Element</translation>
    </message>
</context>
<context>
    <name>PictureExport</name>
    <message>
        <source>E&amp;xport Picture…</source>
        <translation>Bild e&amp;xportieren…</translation>
    </message>
    <message>
        <source>Export the diagram as SVG, PNG or PDF</source>
        <translation>Das Diagramm als SVG, PNG oder PDF exportieren</translation>
    </message>
    <message>
        <source>Export Picture</source>
        <translation>Bild exportieren</translation>
    </message>
    <message>
        <source>diagram</source>
        <translation>diagramm</translation>
    </message>
    <message>
        <source>Exported %1.</source>
        <translation>%1 exportiert.</translation>
    </message>
</context>
<context>
    <name>ProjectCommands</name>
    <message>
        <source>Rename Rule</source>
        <translation>Regel umbenennen</translation>
    </message>
    <message>
        <source>&amp;Name:</source>
        <translation>&amp;Name:</translation>
    </message>
    <message>
        <source>Choose the Source</source>
        <translation>Quelle wählen</translation>
    </message>
    <message>
        <source>Choose the Target</source>
        <translation>Ziel wählen</translation>
    </message>
    <message>
        <source>Choose the Sample Document</source>
        <translation>Beispieldokument wählen</translation>
    </message>
    <message>
        <source>Choose S&amp;ource…</source>
        <translation>&amp;Quelle wählen…</translation>
    </message>
    <message>
        <source>Choose &amp;Target…</source>
        <translation>&amp;Ziel wählen…</translation>
    </message>
    <message>
        <source>Choose Sam&amp;ple Document…</source>
        <translation>&amp;Beispieldokument wählen…</translation>
    </message>
    <message>
        <source>Quick fix</source>
        <translation>Schnellkorrektur</translation>
    </message>
    <message>
        <source>Add a Further Source</source>
        <translation>Weitere Quelle hinzufügen</translation>
    </message>
    <message>
        <source>Choose Its Document</source>
        <translation>Ihr Dokument wählen</translation>
    </message>
    <message>
        <source>Only CSV files and workbooks have such settings.</source>
        <translation>Nur CSV-Dateien und Arbeitsmappen haben solche Einstellungen.</translation>
    </message>
    <message>
        <source>Add a &amp;Further Source…</source>
        <translation>Weitere Quelle &amp;hinzufügen…</translation>
    </message>
    <message>
        <source>&amp;How the Source Is Read…</source>
        <translation>Wie die Quelle &amp;gelesen wird…</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Answering</name>
    <message>
        <source>Stopped</source>
        <translation>Angehalten</translation>
    </message>
    <message>
        <source>Running…</source>
        <translation>Läuft…</translation>
    </message>
    <message>
        <source>Queries need the project&apos;s schema. Mend its problems first.</source>
        <translation>Abfragen brauchen das Schema des Projekts. Beheben Sie zuerst dessen Probleme.</translation>
    </message>
    <message>
        <source>Stale: the query has an error</source>
        <translation>Veraltet: die Abfrage hat einen Fehler</translation>
    </message>
    <message>
        <source>Give the project a sample document to see results.</source>
        <translation>Geben Sie dem Projekt ein Beispieldokument, um Ergebnisse zu sehen.</translation>
    </message>
    <message>
        <source>There is no solution to ask yet.</source>
        <translation>Es gibt noch keine Lösung zum Befragen.</translation>
    </message>
    <message>
        <source>%L1 ms</source>
        <translation>%L1 ms</translation>
    </message>
    <message numerus="yes">
        <source>%Ln row(s)</source>
        <translation>
            <numerusform>%Ln Zeile</numerusform>
            <numerusform>%Ln Zeilen</numerusform>
        </translation>
    </message>
    <message>
        <source>Answers need a solution.</source>
        <translation>Antworten brauchen eine Lösung.</translation>
    </message>
    <message>
        <source>Stale: the project has an error</source>
        <translation>Veraltet: das Projekt hat einen Fehler</translation>
    </message>
    <message numerus="yes">
        <source>%Ln certain answer(s)</source>
        <translation>
            <numerusform>%Ln sichere Antwort</numerusform>
            <numerusform>%Ln sichere Antworten</numerusform>
        </translation>
    </message>
    <message>
        <source>Why it was dropped</source>
        <translation>Warum sie entfiel</translation>
    </message>
    <message numerus="yes">
        <source>%Ln dropped</source>
        <translation>
            <numerusform>%Ln entfallen</numerusform>
            <numerusform>%Ln entfallen</numerusform>
        </translation>
    </message>
    <message>
        <source>%1, line %2</source>
        <translation>%1, Zeile %2</translation>
    </message>
    <message>
        <source>Of a sample: %1</source>
        <translation>Aus einer Stichprobe: %1</translation>
    </message>
    <message>
        <source>Built</source>
        <translation>Gebaut</translation>
    </message>
</context>
<context>
    <name>espalier::gui::AnswersTab</name>
    <message>
        <source>Query</source>
        <translation>Abfrage</translation>
    </message>
    <message>
        <source>Certain answers</source>
        <translation>Sichere Antworten</translation>
    </message>
    <message>
        <source>Built tree</source>
        <translation>Gebauter Baum</translation>
    </message>
    <message>
        <source>Ask the solution a question by adding a query to the text:

query names { select $n from //name = $n }</source>
        <translation>Stellen Sie der Lösung eine Frage, indem Sie dem Text eine Abfrage hinzufügen:

query names { select $n from //name = $n }</translation>
    </message>
    <message>
        <source>Answers need a solution.</source>
        <translation>Antworten brauchen eine Lösung.</translation>
    </message>
    <message numerus="yes">
        <source>%Ln certain answer(s)</source>
        <translation>
            <numerusform>%Ln sichere Antwort</numerusform>
            <numerusform>%Ln sichere Antworten</numerusform>
        </translation>
    </message>
    <message>
        <source>No row holds in every solution. A row with a null in it is not certain.</source>
        <translation>Keine Zeile gilt in jeder Lösung. Eine Zeile mit einem Nullwert ist nicht sicher.</translation>
    </message>
    <message>
        <source>A tree, with its nulls</source>
        <translation>Ein Baum, mit seinen Nullwerten</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Board</name>
    <message>
        <source>&amp;Suggest Connections</source>
        <translation>Verbindungen &amp;vorschlagen</translation>
    </message>
    <message>
        <source>&amp;Accept All Suggestions</source>
        <translation>&amp;Alle Vorschläge annehmen</translation>
    </message>
    <message>
        <source>Suggest</source>
        <translation>Vorschlagen</translation>
    </message>
    <message>
        <source>&amp;Commands for the Selection</source>
        <translation>Be&amp;fehle für die Auswahl</translation>
    </message>
    <message>
        <source>Next &amp;Unfed Node</source>
        <translation>Nächster &amp;unversorgter Knoten</translation>
    </message>
    <message>
        <source>Stale: the text has a syntax error</source>
        <translation>Veraltet: der Text hat einen Syntaxfehler</translation>
    </message>
    <message>
        <source>Drag from a source node to a target node to connect them. Right-click a node for more.</source>
        <translation>Ziehen Sie von einem Quellknoten zu einem Zielknoten, um sie zu verbinden. Ein Rechtsklick bietet mehr.</translation>
    </message>
    <message>
        <source>&amp;Draw a Line From Here	Enter</source>
        <translation>&amp;Linie von hier ziehen	Eingabe</translation>
    </message>
    <message>
        <source>&amp;Suggest Connections Here</source>
        <translation>Hier Verbindungen &amp;vorschlagen</translation>
    </message>
    <message>
        <source>&amp;Unfold All	*</source>
        <translation>Alles &amp;aufklappen	*</translation>
    </message>
    <message>
        <source>Choose Another &amp;Root…</source>
        <translation>Andere &amp;Wurzel wählen…</translation>
    </message>
    <message>
        <source>&amp;Edit…	Enter</source>
        <translation>&amp;Bearbeiten…	Eingabe</translation>
    </message>
    <message>
        <source>Move the &amp;Source End	Left</source>
        <translation>&amp;Quellende verlegen	Links</translation>
    </message>
    <message>
        <source>Move the &amp;Target End	Right</source>
        <translation>&amp;Zielende verlegen	Rechts</translation>
    </message>
    <message>
        <source>&amp;Delete	Del</source>
        <translation>&amp;Löschen	Entf</translation>
    </message>
    <message>
        <source>&amp;Accept	Enter</source>
        <translation>&amp;Annehmen	Eingabe</translation>
    </message>
    <message>
        <source>&amp;Dismiss	Del</source>
        <translation>&amp;Verwerfen	Entf</translation>
    </message>
    <message>
        <source>Every required node of the target is fed.</source>
        <translation>Jeder erforderliche Knoten des Ziels ist versorgt.</translation>
    </message>
    <message>
        <source>List likely connections (Ctrl+G)</source>
        <translation>Wahrscheinliche Verbindungen auflisten (Strg+G)</translation>
    </message>
    <message>
        <source>Nodes &amp;Without a Place</source>
        <translation>Knoten ohne Plat&amp;z</translation>
    </message>
    <message>
        <source>All that is copied has a place in the target.</source>
        <translation>Alles Kopierte hat einen Platz im Ziel.</translation>
    </message>
    <message>
        <source>Source Tr&amp;ee</source>
        <translation>Qu&amp;ellbaum</translation>
    </message>
    <message>
        <source>Tar&amp;get Tree</source>
        <translation>Zielbau&amp;m</translation>
    </message>
    <message>
        <source>&amp;Leave Out of Copies</source>
        <translation>Aus Kopien &amp;weglassen</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ColumnTree</name>
    <message>
        <source>Schema tree</source>
        <translation>Schemabaum</translation>
    </message>
    <message>
        <source>A virtual element: its members pair up in each round.</source>
        <translation>Ein virtuelles Element: seine Glieder bilden in jeder Runde ein Paar.</translation>
    </message>
    <message>
        <source>The tree stops here. Its namesake above holds every depth.</source>
        <translation>Der Baum endet hier. Der gleichnamige Knoten darüber enthält jede Tiefe.</translation>
    </message>
    <message>
        <source>A reference: LICT can follow it.</source>
        <translation>Ein Verweis: LICT kann ihm folgen.</translation>
    </message>
    <message>
        <source>Click to insert its name, or to trace it if it is lit.</source>
        <translation>Ein Klick fügt den Namen ein oder verfolgt ihn, wenn er hervorgehoben ist.</translation>
    </message>
    <message>
        <source>column</source>
        <translation>Spalte</translation>
    </message>
    <message>
        <source>relates</source>
        <translation>verbindet</translation>
    </message>
    <message>
        <source>The columns under it meet here (lowest common ancestor).</source>
        <translation>Die Spalten darunter treffen sich hier (tiefster gemeinsamer Vorfahr).</translation>
    </message>
</context>
<context>
    <name>espalier::gui::CommandPalette</name>
    <message>
        <source>Commands</source>
        <translation>Befehle</translation>
    </message>
    <message>
        <source>Command</source>
        <translation>Befehl</translation>
    </message>
    <message>
        <source>Type a part of a command&apos;s name</source>
        <translation>Einen Teil des Befehlsnamens eingeben</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ComparisonTab</name>
    <message>
        <source>Comparison of the schemes</source>
        <translation>Vergleich der Speicherschemas</translation>
    </message>
    <message>
        <source>Yes</source>
        <translation>Ja</translation>
    </message>
    <message>
        <source>No</source>
        <translation>Nein</translation>
    </message>
    <message>
        <source>Tables</source>
        <translation>Tabellen</translation>
    </message>
    <message>
        <source>Columns</source>
        <translation>Spalten</translation>
    </message>
    <message>
        <source>Rows</source>
        <translation>Zeilen</translation>
    </message>
    <message>
        <source>Size of the file</source>
        <translation>Größe der Datei</translation>
    </message>
    <message>
        <source>Joins from the root to %1</source>
        <translation>Verknüpfungen von der Wurzel bis %1</translation>
    </message>
    <message>
        <source>Joins to the node that you select on the left</source>
        <translation>Verknüpfungen bis zum links gewählten Knoten</translation>
    </message>
    <message>
        <source>Where that is stored</source>
        <translation>Wo er gespeichert ist</translation>
    </message>
    <message>
        <source>Lossless: the document comes back unchanged</source>
        <translation>Verlustfrei: das Dokument kommt unverändert zurück</translation>
    </message>
    <message>
        <source>Validating: SQL cannot make it invalid</source>
        <translation>Validierend: SQL kann es nicht ungültig machen</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ConstantDialog</name>
    <message>
        <source>Constant</source>
        <translation>Konstante</translation>
    </message>
    <message>
        <source>Give every %1 this value:</source>
        <translation>Jedem %1 diesen Wert geben:</translation>
    </message>
</context>
<context>
    <name>espalier::gui::DifferenceDialog</name>
    <message numerus="yes">
        <source>Test %1: %Ln difference(s)</source>
        <translation>
            <numerusform>Test %1: %Ln Unterschied</numerusform>
            <numerusform>Test %1: %Ln Unterschiede</numerusform>
        </translation>
    </message>
    <message>
        <source>Differences</source>
        <translation>Unterschiede</translation>
    </message>
    <message>
        <source>Where</source>
        <translation>Wo</translation>
    </message>
    <message>
        <source>Difference</source>
        <translation>Unterschied</translation>
    </message>
    <message>
        <source>Expected</source>
        <translation>Erwartet</translation>
    </message>
    <message>
        <source>Now</source>
        <translation>Jetzt</translation>
    </message>
    <message>
        <source>&amp;Expect the New Result</source>
        <translation>Neues Ergebnis &amp;erwarten</translation>
    </message>
    <message>
        <source>Write it to %1</source>
        <translation>In %1 schreiben</translation>
    </message>
    <message>
        <source>Expect the new result of %1</source>
        <translation>Neues Ergebnis von %1 erwarten</translation>
    </message>
</context>
<context>
    <name>espalier::gui::DocumentTab</name>
    <message>
        <source>Document</source>
        <translation>Dokument</translation>
    </message>
    <message>
        <source>The project has no sample document.</source>
        <translation>Das Projekt hat kein Beispieldokument.</translation>
    </message>
    <message>
        <source>Choose a Sample…</source>
        <translation>Beispiel wählen…</translation>
    </message>
    <message>
        <source>This is %1.</source>
        <translation>Dies ist %1.</translation>
    </message>
    <message>
        <source>Back to the Sample</source>
        <translation>Zurück zum Beispiel</translation>
    </message>
    <message>
        <source>The document is too large to show in full. The run reads all of it.</source>
        <translation>Das Dokument ist zu groß, um es ganz zu zeigen. Der Lauf liest es vollständig.</translation>
    </message>
    <message>
        <source>Rows of the document</source>
        <translation>Zeilen des Dokuments</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ExampleDifference</name>
    <message>
        <source>Difference from the example</source>
        <translation>Unterschied zum Beispiel</translation>
    </message>
    <message>
        <source>Node</source>
        <translation>Knoten</translation>
    </message>
    <message>
        <source>Example only</source>
        <translation>Nur Beispiel</translation>
    </message>
    <message>
        <source>Preview only</source>
        <translation>Nur Vorschau</translation>
    </message>
    <message>
        <source>The example has no preview, as its run fails.</source>
        <translation>Das Beispiel hat keine Vorschau, da sein Lauf scheitert.</translation>
    </message>
    <message>
        <source>The preview has just the values of the example.</source>
        <translation>Die Vorschau hat genau die Werte des Beispiels.</translation>
    </message>
    <message>
        <source>Values that differ from the example: %L1</source>
        <translation>Werte, die vom Beispiel abweichen: %L1</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Exporter</name>
    <message>
        <source>&amp;Export</source>
        <translation>E&amp;xportieren</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>Abbrechen</translation>
    </message>
    <message>
        <source>Export the Solution</source>
        <translation>Lösung exportieren</translation>
    </message>
    <message>
        <source>Rules as &amp;XQuery…</source>
        <translation>Regeln als &amp;XQuery…</translation>
    </message>
    <message>
        <source>Export the Rules as XQuery</source>
        <translation>Regeln als XQuery exportieren</translation>
    </message>
    <message>
        <source>Rules as S&amp;QL…</source>
        <translation>Regeln als S&amp;QL…</translation>
    </message>
    <message>
        <source>Export the Rules as SQL</source>
        <translation>Regeln als SQL exportieren</translation>
    </message>
    <message>
        <source>The run on the server failed: %1</source>
        <translation>Der Lauf auf dem Server ist fehlgeschlagen: %1</translation>
    </message>
    <message>
        <source>The server found a solution of %L1 elements.</source>
        <translation>Der Server hat eine Lösung mit %L1 Elementen gefunden.</translation>
    </message>
    <message>
        <source>&amp;Built Tree as XML…</source>
        <translation>Gebauten &amp;Baum als XML…</translation>
    </message>
    <message>
        <source>&amp;Answers as CSV…</source>
        <translation>&amp;Antworten als CSV…</translation>
    </message>
    <message>
        <source>Export the Answers</source>
        <translation>Antworten exportieren</translation>
    </message>
    <message>
        <source>Nothing was exported: %1</source>
        <translation>Nichts wurde exportiert: %1</translation>
    </message>
    <message>
        <source>Exported to %1</source>
        <translation>Nach %1 exportiert</translation>
    </message>
    <message>
        <source>Rules as XS&amp;LT…</source>
        <translation>Regeln als XS&amp;LT…</translation>
    </message>
    <message>
        <source>&amp;Report of the Run…</source>
        <translation>&amp;Bericht des Laufs…</translation>
    </message>
    <message>
        <source>S&amp;pecification…</source>
        <translation>S&amp;pezifikation…</translation>
    </message>
    <message>
        <source>Export the Rules as XSLT</source>
        <translation>Regeln als XSLT exportieren</translation>
    </message>
    <message>
        <source>Export the Report</source>
        <translation>Bericht exportieren</translation>
    </message>
    <message>
        <source>Export the Specification</source>
        <translation>Spezifikation exportieren</translation>
    </message>
    <message>
        <source>&amp;Solution as %1…</source>
        <translation>&amp;Lösung als %1…</translation>
    </message>
</context>
<context>
    <name>espalier::gui::FieldList</name>
    <message>
        <source>&amp;Fields</source>
        <translation>&amp;Felder</translation>
    </message>
</context>
<context>
    <name>espalier::gui::FilterDialog</name>
    <message>
        <source>Filter</source>
        <translation>Filter</translation>
    </message>
    <message>
        <source>Keep only the records whose %1</source>
        <translation>Nur Datensätze behalten, für die gilt: %1</translation>
    </message>
    <message>
        <source>is</source>
        <translation>ist</translation>
    </message>
    <message>
        <source>is not</source>
        <translation>ist nicht</translation>
    </message>
    <message>
        <source>is less than</source>
        <translation>ist kleiner als</translation>
    </message>
    <message>
        <source>is at most</source>
        <translation>ist höchstens</translation>
    </message>
    <message>
        <source>is more than</source>
        <translation>ist größer als</translation>
    </message>
    <message>
        <source>is at least</source>
        <translation>ist mindestens</translation>
    </message>
    <message>
        <source>contains</source>
        <translation>enthält</translation>
    </message>
    <message>
        <source>starts with</source>
        <translation>beginnt mit</translation>
    </message>
    <message>
        <source>ends with</source>
        <translation>endet auf</translation>
    </message>
    <message>
        <source>matches the pattern</source>
        <translation>passt auf das Muster</translation>
    </message>
    <message>
        <source>is present</source>
        <translation>ist vorhanden</translation>
    </message>
    <message>
        <source>is absent</source>
        <translation>fehlt</translation>
    </message>
    <message>
        <source>Comparison</source>
        <translation>Vergleich</translation>
    </message>
</context>
<context>
    <name>espalier::gui::FormRows</name>
    <message>
        <source>Formula</source>
        <translation>Formel</translation>
    </message>
    <message>
        <source>All of them, in the order of the source.</source>
        <translation>Alle, in der Reihenfolge der Quelle.</translation>
    </message>
    <message>
        <source>OK removes it.</source>
        <translation>OK entfernt es.</translation>
    </message>
    <message>
        <source>Take</source>
        <translation>Nimm</translation>
    </message>
    <message>
        <source>Only when</source>
        <translation>Nur wenn</translation>
    </message>
    <message>
        <source>Group by</source>
        <translation>Gruppieren nach</translation>
    </message>
    <message>
        <source>New group when</source>
        <translation>Neue Gruppe, wenn</translation>
    </message>
    <message>
        <source>Sort by</source>
        <translation>Sortieren nach</translation>
    </message>
    <message>
        <source>descending</source>
        <translation>absteigend</translation>
    </message>
    <message>
        <source>Remove: %1</source>
        <translation>Entfernen: %1</translation>
    </message>
    <message>
        <source>Show or hide the definition</source>
        <translation>Die Definition zeigen oder verbergen</translation>
    </message>
    <message>
        <source>the parameter</source>
        <translation>der Parameter</translation>
    </message>
    <message>
        <source>Default</source>
        <translation>Vorgabe</translation>
    </message>
    <message>
        <source>no default</source>
        <translation>keine Vorgabe</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
    <message>
        <source>a space</source>
        <translation>ein Leerzeichen</translation>
    </message>
    <message>
        <source>a line break</source>
        <translation>ein Zeilenumbruch</translation>
    </message>
    <message>
        <source>pick or type</source>
        <translation>wählen oder tippen</translation>
    </message>
    <message>
        <source>empty text</source>
        <translation>leerer Text</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>Name</translation>
    </message>
    <message>
        <source>The name under which the project keeps it</source>
        <translation>Der Name, unter dem das Projekt es führt</translation>
    </message>
</context>
<context>
    <name>espalier::gui::FormulaDialog</name>
    <message>
        <source>Expression</source>
        <translation>Ausdruck</translation>
    </message>
    <message>
        <source>&amp;Steps</source>
        <translation>&amp;Schritte</translation>
    </message>
    <message>
        <source>&amp;Choices</source>
        <translation>Aus&amp;wahl</translation>
    </message>
    <message>
        <source>As &amp;text</source>
        <translation>Als &amp;Text</translation>
    </message>
    <message>
        <source>Only &amp;When</source>
        <translation>&amp;Nur wenn</translation>
    </message>
    <message>
        <source>Leave out the records that do not meet a condition</source>
        <translation>Die Datensätze weglassen, die eine Bedingung nicht erfüllen</translation>
    </message>
    <message>
        <source>&amp;Group By</source>
        <translation>&amp;Gruppieren nach</translation>
    </message>
    <message>
        <source>Make one element for all records that agree on a value</source>
        <translation>Ein Element für alle Datensätze erzeugen, die in einem Wert übereinstimmen</translation>
    </message>
    <message>
        <source>Start Groups &amp;At</source>
        <translation>Gruppen &amp;beginnen bei</translation>
    </message>
    <message>
        <source>Start a new element at each record that meets a condition</source>
        <translation>Bei jedem Datensatz, der eine Bedingung erfüllt, ein neues Element beginnen</translation>
    </message>
    <message>
        <source>So&amp;rt By</source>
        <translation>So&amp;rtieren nach</translation>
    </message>
    <message>
        <source>Put the elements in the order of a value</source>
        <translation>Die Elemente nach einem Wert ordnen</translation>
    </message>
    <message>
        <source>&amp;Keep as a Function</source>
        <translation>Als Funktion &amp;behalten</translation>
    </message>
    <message>
        <source>Give these steps a name, so that other fields can use them</source>
        <translation>Diesen Schritten einen Namen geben, damit andere Felder sie verwenden können</translation>
    </message>
</context>
<context>
    <name>espalier::gui::GestureDialog</name>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
</context>
<context>
    <name>espalier::gui::KindFacts</name>
    <message>
        <source>Constants</source>
        <translation>Konstanten</translation>
    </message>
    <message>
        <source>Any firing can be matched in this way.</source>
        <translation>Jede Anwendung passt auf diese Weise.</translation>
    </message>
    <message>
        <source>A firing can be matched in this way if %1.</source>
        <translation>Eine Anwendung passt auf diese Weise, wenn gilt: %1.</translation>
    </message>
    <message>
        <source>The rule has no way to match this kind.</source>
        <translation>Die Regel passt auf keine Weise zu dieser Bauform.</translation>
    </message>
    <message>
        <source>Each firing must meet the rule&apos;s potential expression: %1</source>
        <translation>Jede Anwendung muss den Potenzialausdruck der Regel erfüllen: %1</translation>
    </message>
    <message>
        <source>A source of this kind has each boxed node once. What stands in its ports varies.</source>
        <translation>Eine Quelle dieser Bauform hat jeden umrahmten Knoten einmal. Was in ihren Anschlüssen steht, wechselt.</translation>
    </message>
    <message>
        <source>All firings share the boxed nodes, and must agree on their constants. In a port each adds its own.</source>
        <translation>Alle Anwendungen teilen die umrahmten Knoten und müssen in deren Konstanten übereinstimmen. In einem Anschluss fügt jede eigene hinzu.</translation>
    </message>
    <message>
        <source>Where</source>
        <translation>Wo</translation>
    </message>
    <message>
        <source>Why it failed</source>
        <translation>Warum sie scheiterte</translation>
    </message>
    <message>
        <source>Constant</source>
        <translation>Konstante</translation>
    </message>
    <message>
        <source>Place</source>
        <translation>Stelle</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
    <message>
        <source>From</source>
        <translation>Aus</translation>
    </message>
</context>
<context>
    <name>espalier::gui::KindList</name>
    <message>
        <source>Kinds</source>
        <translation>Bauformen</translation>
    </message>
    <message>
        <source>Target</source>
        <translation>Ziel</translation>
    </message>
    <message>
        <source>and more</source>
        <translation>und weitere</translation>
    </message>
    <message>
        <source>Source</source>
        <translation>Quelle</translation>
    </message>
    <message>
        <source>Kind %1</source>
        <translation>Bauform %1</translation>
    </message>
    <message>
        <source>used</source>
        <translation>verwendet</translation>
    </message>
    <message>
        <source>failed</source>
        <translation>gescheitert</translation>
    </message>
    <message>
        <source>%1 without %2</source>
        <translation>%1 ohne %2</translation>
    </message>
    <message>
        <source>no way</source>
        <translation>auf keine Weise</translation>
    </message>
    <message>
        <source>always</source>
        <translation>immer</translation>
    </message>
    <message>
        <source>The firings that were matched in this way</source>
        <translation>Die Anwendungen, die auf diese Weise passten</translation>
    </message>
</context>
<context>
    <name>espalier::gui::KindsMode</name>
    <message>
        <source>Export X&amp;Query…</source>
        <translation>X&amp;Query exportieren…</translation>
    </message>
    <message>
        <source>Path taken</source>
        <translation>Gewählter Weg</translation>
    </message>
    <message>
        <source>Kind</source>
        <translation>Bauform</translation>
    </message>
    <message>
        <source>Search</source>
        <translation>Suche</translation>
    </message>
    <message>
        <source>XQuery</source>
        <translation>XQuery</translation>
    </message>
    <message>
        <source>Solver</source>
        <translation>Löser</translation>
    </message>
    <message>
        <source>The solver to look into. The solution beside it is always the automatic one.</source>
        <translation>Der Löser, der untersucht wird. Die Lösung daneben ist immer die automatische.</translation>
    </message>
    <message>
        <source>Automatic</source>
        <translation>Automatisch</translation>
    </message>
    <message>
        <source>Brute force</source>
        <translation>Alles durchprobieren</translation>
    </message>
    <message>
        <source>Branching</source>
        <translation>Verzweigen</translation>
    </message>
    <message>
        <source>Kernel</source>
        <translation>Kern</translation>
    </message>
    <message>
        <source>Source kinds</source>
        <translation>Quellbauformen</translation>
    </message>
    <message>
        <source>The fixed nodes, and the ports where each firing adds its own</source>
        <translation>Die festen Knoten und die Anschlüsse, in denen jede Anwendung eigene hinzufügt</translation>
    </message>
    <message>
        <source>The branching tree, or the kernel</source>
        <translation>Der Verzweigungsbaum oder der Kern</translation>
    </message>
    <message>
        <source>A program that finds a solution without Espalier</source>
        <translation>Ein Programm, das ohne Espalier eine Lösung findet</translation>
    </message>
    <message>
        <source>Looking for kinds…</source>
        <translation>Bauformen werden gesucht…</translation>
    </message>
    <message>
        <source>Mend the errors under Problems first.</source>
        <translation>Beheben Sie zuerst die Fehler unter „Probleme“.</translation>
    </message>
    <message numerus="yes">
        <source>%1 of %n firing(s) stand for all</source>
        <translation>
            <numerusform>%1 von %n Anwendung steht für alle</numerusform>
            <numerusform>%1 von %n Anwendungen stehen für alle</numerusform>
        </translation>
    </message>
    <message>
        <source>No branching tree or kernel was made for this kind.</source>
        <translation>Für diese Bauform entstand kein Verzweigungsbaum und kein Kern.</translation>
    </message>
    <message>
        <source>Solve by Branching</source>
        <translation>Durch Verzweigen lösen</translation>
    </message>
    <message>
        <source>Solve by a Kernel</source>
        <translation>Mit einem Kern lösen</translation>
    </message>
    <message>
        <source>Export the Rules as XQuery</source>
        <translation>Regeln als XQuery exportieren</translation>
    </message>
    <message>
        <source>Exported to %1</source>
        <translation>Nach %1 exportiert</translation>
    </message>
    <message>
        <source>Nothing was exported: %1</source>
        <translation>Nichts wurde exportiert: %1</translation>
    </message>
    <message>
        <source>&amp;Kinds</source>
        <translation>Bau&amp;formen</translation>
    </message>
    <message>
        <source>XSLT</source>
        <translation>XSLT</translation>
    </message>
    <message>
        <source>A stylesheet that does the run without Espalier</source>
        <translation>Ein Stylesheet, das den Lauf ohne Espalier ausführt</translation>
    </message>
    <message>
        <source>Verdict</source>
        <translation>Urteil</translation>
    </message>
    <message>
        <source>Whether every valid source has a solution</source>
        <translation>Ob jede gültige Quelle eine Lösung hat</translation>
    </message>
    <message>
        <source>How It Is Solved</source>
        <translation>Lösungsweg</translation>
    </message>
    <message>
        <source>The kinds, and the work of the solver</source>
        <translation>Die Bauformen und die Arbeit des Lösers</translation>
    </message>
    <message>
        <source>&amp;Verdict</source>
        <translation>&amp;Urteil</translation>
    </message>
    <message>
        <source>&amp;How It Is Solved</source>
        <translation>&amp;Lösungsweg</translation>
    </message>
    <message>
        <source>This tells whether every valid source has a solution. Make a rule under Mapping.</source>
        <translation>Hier steht, ob jede gültige Quelle eine Lösung hat. Legen Sie unter „Abbildung“ eine Regel an.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ListingTab</name>
    <message>
        <source>SQL</source>
        <translation>SQL</translation>
    </message>
    <message>
        <source>Listing</source>
        <translation>Auflistung</translation>
    </message>
    <message>
        <source>Mend the errors under Problems first.</source>
        <translation>Beheben Sie zuerst die Fehler unter „Probleme“.</translation>
    </message>
    <message>
        <source>Connect two nodes to make the first rule.</source>
        <translation>Verbinden Sie zwei Knoten, um die erste Regel anzulegen.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::LookupTable</name>
    <message>
        <source>Lookup table</source>
        <translation>Codetabelle</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
    <message>
        <source>Becomes</source>
        <translation>Wird zu</translation>
    </message>
    <message>
        <source>any other</source>
        <translation>jeder andere</translation>
    </message>
</context>
<context>
    <name>espalier::gui::MainWindow</name>
    <message>
        <source>A workbench for XML data exchange.</source>
        <translation>Eine Werkbank für den Austausch von XML-Daten.</translation>
    </message>
    <message>
        <source>Opens a copy of a bundled example: %1.</source>
        <translation>Öffnet die Kopie eines mitgelieferten Beispiels: %1.</translation>
    </message>
    <message>
        <source>The project to open.</source>
        <translation>Das zu öffnende Projekt.</translation>
    </message>
    <message>
        <source>give one project or one example</source>
        <translation>ein Projekt oder ein Beispiel angeben</translation>
    </message>
    <message>
        <source>no example is called “%1”; choose from %2</source>
        <translation>kein Beispiel heißt „%1“; zur Wahl stehen %2</translation>
    </message>
    <message>
        <source>&amp;Edit</source>
        <translation>&amp;Bearbeiten</translation>
    </message>
    <message>
        <source>&amp;File</source>
        <translation>&amp;Datei</translation>
    </message>
    <message>
        <source>&amp;New Project…</source>
        <translation>&amp;Neues Projekt…</translation>
    </message>
    <message>
        <source>&amp;Open…</source>
        <translation>Ö&amp;ffnen…</translation>
    </message>
    <message>
        <source>Open &amp;Recent</source>
        <translation>&amp;Zuletzt geöffnet</translation>
    </message>
    <message>
        <source>Open E&amp;xample</source>
        <translation>Beis&amp;piel öffnen</translation>
    </message>
    <message>
        <source>&amp;Save</source>
        <translation>&amp;Speichern</translation>
    </message>
    <message>
        <source>Save &amp;As…</source>
        <translation>Speichern &amp;unter…</translation>
    </message>
    <message>
        <source>&amp;Preferences…</source>
        <translation>Eins&amp;tellungen…</translation>
    </message>
    <message>
        <source>&amp;Close Project</source>
        <translation>Projekt s&amp;chließen</translation>
    </message>
    <message>
        <source>&amp;Quit</source>
        <translation>&amp;Beenden</translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation>&amp;Ansicht</translation>
    </message>
    <message>
        <source>&amp;Command Palette…</source>
        <translation>Befeh&amp;lspalette…</translation>
    </message>
    <message>
        <source>&amp;Full Screen</source>
        <translation>V&amp;ollbild</translation>
    </message>
    <message>
        <source>&amp;Help</source>
        <translation>&amp;Hilfe</translation>
    </message>
    <message>
        <source>&amp;Manual</source>
        <translation>&amp;Handbuch</translation>
    </message>
    <message>
        <source>&amp;Tutorial</source>
        <translation>&amp;Einführung</translation>
    </message>
    <message>
        <source>&amp;Keyboard Shortcuts</source>
        <translation>&amp;Tastenkürzel</translation>
    </message>
    <message>
        <source>&amp;About Espalier</source>
        <translation>Ü&amp;ber Espalier</translation>
    </message>
    <message>
        <source>About Espalier</source>
        <translation>Über Espalier</translation>
    </message>
    <message>
        <source>Espalier %1

A workbench for XML data exchange.</source>
        <translation>Espalier %1

Eine Werkbank für den Austausch von XML-Daten.</translation>
    </message>
    <message>
        <source>Open a Project</source>
        <translation>Projekt öffnen</translation>
    </message>
    <message>
        <source>Save As…</source>
        <translation>Speichern unter…</translation>
    </message>
    <message>
        <source>Save the Project As</source>
        <translation>Projekt speichern unter</translation>
    </message>
    <message>
        <source>Unsaved Changes</source>
        <translation>Ungespeicherte Änderungen</translation>
    </message>
    <message>
        <source>Save the changes to %1?</source>
        <translation>Die Änderungen an %1 speichern?</translation>
    </message>
    <message>
        <source>Dismiss</source>
        <translation>Verwerfen</translation>
    </message>
    <message>
        <source>%1: %2</source>
        <translation>%1: %2</translation>
    </message>
    <message>
        <source>It also takes Qt&apos;s own options, such as -style and -platform.</source>
        <translation>Auch die Optionen von Qt gelten, etwa -style und -platform.</translation>
    </message>
    <message>
        <source>It uses Qt and GMP (LGPL-3.0), QScintilla (GPL-3.0) and other libraries. Their notices are in the file “copyright” that is installed with the manual.</source>
        <translation>Es verwendet Qt und GMP (LGPL-3.0), QScintilla (GPL-3.0) und weitere Bibliotheken. Deren Hinweise stehen in der Datei „copyright“, die mit dem Handbuch installiert wird.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Manual</name>
    <message>
        <source>Manual</source>
        <translation>Handbuch</translation>
    </message>
    <message>
        <source>Search the manual</source>
        <translation>Im Handbuch suchen</translation>
    </message>
    <message>
        <source>Search</source>
        <translation>Suche</translation>
    </message>
    <message>
        <source>Pages</source>
        <translation>Seiten</translation>
    </message>
</context>
<context>
    <name>espalier::gui::MappingMode</name>
    <message>
        <source>Text</source>
        <translation>Text</translation>
    </message>
    <message>
        <source>The project as text. Each gesture on the canvas is an edit of it.</source>
        <translation>Das Projekt als Text. Jede Geste auf der Zeichenfläche ändert ihn.</translation>
    </message>
    <message>
        <source>Pattern</source>
        <translation>Muster</translation>
    </message>
    <message>
        <source>The selected rule&apos;s two patterns as graphs, to edit node by node</source>
        <translation>Die beiden Muster der gewählten Regel als Graphen, Knoten für Knoten bearbeitbar</translation>
    </message>
    <message>
        <source>Matches</source>
        <translation>Treffer</translation>
    </message>
    <message>
        <source>What the selected rule finds in the sample, and how much survives each step</source>
        <translation>Was die gewählte Regel im Beispiel findet und wie viel jeden Schritt übersteht</translation>
    </message>
    <message>
        <source>Document</source>
        <translation>Dokument</translation>
    </message>
    <message>
        <source>The sample. Click an element to see where it went.</source>
        <translation>Das Beispiel. Ein Klick auf ein Element zeigt, wohin es ging.</translation>
    </message>
    <message>
        <source>tgd</source>
        <translation>tgd</translation>
    </message>
    <message>
        <source>The selected rule as a tuple-generating dependency over tables</source>
        <translation>Die gewählte Regel als tupelerzeugende Abhängigkeit über Tabellen</translation>
    </message>
    <message>
        <source>SQL</source>
        <translation>SQL</translation>
    </message>
    <message>
        <source>The statements that run the selected rule</source>
        <translation>Die Anweisungen, die die gewählte Regel ausführen</translation>
    </message>
    <message>
        <source>The selected rule. Click to rename it.</source>
        <translation>Die gewählte Regel. Zum Umbenennen klicken.</translation>
    </message>
    <message>
        <source>&amp;Find…</source>
        <translation>&amp;Suchen…</translation>
    </message>
    <message>
        <source>R&amp;eplace…</source>
        <translation>Erset&amp;zen…</translation>
    </message>
    <message>
        <source>&amp;New Rule</source>
        <translation>&amp;Neue Regel</translation>
    </message>
    <message>
        <source>&amp;Rename Rule…</source>
        <translation>&amp;Regel umbenennen…</translation>
    </message>
    <message>
        <source>&amp;Delete Rule</source>
        <translation>Regel &amp;löschen</translation>
    </message>
    <message>
        <source>&amp;Mapping</source>
        <translation>Abbi&amp;ldung</translation>
    </message>
    <message>
        <source>&amp;In the Pattern</source>
        <translation>&amp;Im Muster</translation>
    </message>
    <message>
        <source>Keys</source>
        <translation>Schlüssel</translation>
    </message>
    <message>
        <source>The key patterns of both schemas, and the selected rule as a mapping that keeps them</source>
        <translation>Die Schlüsselmuster beider Schemas und die gewählte Regel als Abbildung, die sie einhält</translation>
    </message>
    <message>
        <source>Show the Tabs</source>
        <translation>Reiter zeigen</translation>
    </message>
    <message>
        <source>Hide the Tabs</source>
        <translation>Reiter verbergen</translation>
    </message>
</context>
<context>
    <name>espalier::gui::MatchesTab</name>
    <message>
        <source>Matches</source>
        <translation>Treffer</translation>
    </message>
    <message>
        <source>Select a rule or one of its lines to see what it matches.</source>
        <translation>Wählen Sie eine Regel oder eine ihrer Linien, um ihre Treffer zu sehen.</translation>
    </message>
    <message>
        <source>Matches appear once the project runs on a sample.</source>
        <translation>Treffer erscheinen, sobald das Projekt auf einem Beispiel läuft.</translation>
    </message>
    <message>
        <source>Nothing matches. The last matches are lost at
%1

Double-click a step to see it in the text.</source>
        <translation>Nichts passt. Die letzten Treffer gehen verloren bei
%1

Ein Doppelklick auf einen Schritt zeigt ihn im Text.</translation>
    </message>
    <message>
        <source>Nothing in the sample gets here.</source>
        <translation>Nichts aus dem Beispiel gelangt hierher.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::MisfitList</name>
    <message>
        <source>Without a place</source>
        <translation>Ohne Platz</translation>
    </message>
    <message numerus="yes">
        <source>The copy cannot take %Ln node(s). A document that has one stops the run.</source>
        <translation>
            <numerusform>Die Kopie kann %Ln Knoten nicht übernehmen. Ein Dokument, das ihn enthält, hält den Lauf an.</numerusform>
            <numerusform>Die Kopie kann %Ln Knoten nicht übernehmen. Ein Dokument, das einen davon enthält, hält den Lauf an.</numerusform>
        </translation>
    </message>
    <message>
        <source>Rename to %1</source>
        <translation>In %1 umbenennen</translation>
    </message>
    <message>
        <source>Move to %1</source>
        <translation>Nach %1 verschieben</translation>
    </message>
    <message>
        <source>in the sample</source>
        <translation>im Beispiel</translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation>Wählen…</translation>
    </message>
    <message>
        <source>Drop</source>
        <translation>Weglassen</translation>
    </message>
    <message>
        <source>Draw a &amp;Line to Its Place</source>
        <translation>Eine &amp;Linie zu seinem Platz ziehen</translation>
    </message>
    <message>
        <source>&amp;Drop	Del</source>
        <translation>&amp;Weglassen	Entf</translation>
    </message>
</context>
<context>
    <name>espalier::gui::NewProjectDialog</name>
    <message>
        <source>&amp;Source</source>
        <translation>&amp;Quelle</translation>
    </message>
    <message>
        <source>&amp;Target</source>
        <translation>&amp;Ziel</translation>
    </message>
    <message>
        <source>Save the project &amp;as</source>
        <translation>Projekt speichern &amp;unter</translation>
    </message>
    <message>
        <source>New Project</source>
        <translation>Neues Projekt</translation>
    </message>
    <message>
        <source>Create</source>
        <translation>Anlegen</translation>
    </message>
    <message>
        <source>S&amp;wap Source and Target</source>
        <translation>Quelle und Ziel &amp;tauschen</translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation>Wählen…</translation>
    </message>
    <message>
        <source>mapping</source>
        <translation>abbildung</translation>
    </message>
    <message>
        <source>There is no file %1.</source>
        <translation>Es gibt keine Datei %1.</translation>
    </message>
    <message>
        <source>Say where to save the project.</source>
        <translation>Geben Sie an, wo das Projekt gespeichert wird.</translation>
    </message>
    <message>
        <source>%1 exists already. Choose another name.</source>
        <translation>%1 gibt es bereits. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
        <source>Sample &amp;documents</source>
        <translation>Beispiel&amp;dokumente</translation>
    </message>
    <message>
        <source>For the preview: one, several or a folder of them</source>
        <translation>Für die Vorschau: eines, mehrere oder ein Ordner</translation>
    </message>
    <message>
        <source>Drop the schemas and samples here, all at once, or choose them. Any can be left for later.</source>
        <translation>Ziehen Sie Schemas und Beispiele hierher, alle auf einmal, oder wählen Sie sie aus. Alles lässt sich nachholen.</translation>
    </message>
    <message>
        <source>What you have: a schema, or a sample in XML, CSV, Excel, JSON or SQLite</source>
        <translation>Was Sie haben: Schema oder Beispiel in XML, CSV, Excel, JSON oder SQLite</translation>
    </message>
    <message>
        <source>What you need: a schema, or a sample in any of those formats</source>
        <translation>Was Sie brauchen: Schema oder Beispiel in einem dieser Formate</translation>
    </message>
    <message>
        <source>For a table as the target, such as: day: date, amount: number, note</source>
        <translation>Für eine Tabelle als Ziel, etwa: Tag: date, Betrag: number, Notiz</translation>
    </message>
    <message>
        <source>Columns</source>
        <translation>Spalten</translation>
    </message>
    <message>
        <source>Format of the columns</source>
        <translation>Format der Spalten</translation>
    </message>
    <message>
        <source>or these c&amp;olumns</source>
        <translation>&amp;oder diese Spalten</translation>
    </message>
    <message>
        <source>columns</source>
        <translation>Spalten</translation>
    </message>
    <message>
        <source>The folder %1 has no document.</source>
        <translation>Der Ordner %1 enthält kein Dokument.</translation>
    </message>
    <message>
        <source>I have an &amp;example of the result</source>
        <translation>Ich habe ein &amp;Beispiel des Ergebnisses</translation>
    </message>
    <message>
        <source>What the sample should become. The rules are then learned from it.</source>
        <translation>Was aus dem Beispieldokument werden soll. Daraus werden die Regeln gelernt.</translation>
    </message>
    <message>
        <source>Choose a sample document for each example of the result, in the same order.</source>
        <translation>Wählen Sie zu jedem Beispiel des Ergebnisses ein Beispieldokument, in derselben Reihenfolge.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::NewSchemaDialog</name>
    <message>
        <source>&amp;XSD, which has types, exact counts and keys</source>
        <translation>&amp;XSD, mit Typen, genauen Anzahlen und Schlüsseln</translation>
    </message>
    <message>
        <source>Draw the Source Schema</source>
        <translation>Quellschema zeichnen</translation>
    </message>
    <message>
        <source>Draw the Target Schema</source>
        <translation>Zielschema zeichnen</translation>
    </message>
    <message>
        <source>The outermost element, such as library</source>
        <translation>Das äußerste Element, etwa bibliothek</translation>
    </message>
    <message>
        <source>Draw</source>
        <translation>Zeichnen</translation>
    </message>
    <message>
        <source>&amp;Root</source>
        <translation>&amp;Wurzel</translation>
    </message>
    <message>
        <source>Format</source>
        <translation>Format</translation>
    </message>
    <message>
        <source>&amp;DTD, which is shorter</source>
        <translation>&amp;DTD, die kürzer ist</translation>
    </message>
    <message>
        <source>A name starts with a letter, and has no spaces.</source>
        <translation>Ein Name beginnt mit einem Buchstaben und enthält keine Leerzeichen.</translation>
    </message>
    <message>
        <source>The file is named after the root, and lies beside the project.</source>
        <translation>Die Datei heißt wie die Wurzel und liegt neben dem Projekt.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::NodeGrid</name>
    <message>
        <source>row</source>
        <translation>Zeile</translation>
    </message>
</context>
<context>
    <name>espalier::gui::OpenProject</name>
    <message>
        <source>Move the project</source>
        <translation>Projekt verschieben</translation>
    </message>
    <message>
        <source>Reload</source>
        <translation>Neu laden</translation>
    </message>
    <message>
        <source>Typing</source>
        <translation>Eingabe</translation>
    </message>
</context>
<context>
    <name>espalier::gui::OutlinePane</name>
    <message>
        <source>Project</source>
        <translation>Projekt</translation>
    </message>
    <message>
        <source>&amp;New Rule</source>
        <translation>&amp;Neue Regel</translation>
    </message>
    <message>
        <source>Re&amp;name Rule…</source>
        <translation>Regel &amp;umbenennen…</translation>
    </message>
    <message>
        <source>&amp;Delete Rule</source>
        <translation>Regel &amp;löschen</translation>
    </message>
    <message>
        <source>Project outline</source>
        <translation>Projektübersicht</translation>
    </message>
    <message>
        <source>Rules</source>
        <translation>Regeln</translation>
    </message>
    <message>
        <source>Constraints</source>
        <translation>Bedingungen</translation>
    </message>
    <message>
        <source>Queries</source>
        <translation>Abfragen</translation>
    </message>
    <message>
        <source>Files</source>
        <translation>Dateien</translation>
    </message>
    <message>
        <source>Source: %1</source>
        <translation>Quelle: %1</translation>
    </message>
    <message>
        <source>Target: %1</source>
        <translation>Ziel: %1</translation>
    </message>
    <message>
        <source>Sample document: %1</source>
        <translation>Beispieldokument: %1</translation>
    </message>
    <message>
        <source>How often the rule fires</source>
        <translation>Wie oft die Regel greift</translation>
    </message>
    <message>
        <source>&amp;Why So Few Matches?</source>
        <translation>&amp;Warum so wenige Treffer?</translation>
    </message>
    <message>
        <source>Tests</source>
        <translation>Tests</translation>
    </message>
    <message>
        <source>Parameters</source>
        <translation>Parameter</translation>
    </message>
    <message>
        <source>Templates</source>
        <translation>Vorlagen</translation>
    </message>
    <message>
        <source>Functions</source>
        <translation>Funktionen</translation>
    </message>
    <message>
        <source>Lookups</source>
        <translation>Codetabellen</translation>
    </message>
    <message>
        <source>Instead of</source>
        <translation>Anstelle von</translation>
    </message>
    <message>
        <source>Samples</source>
        <translation>Beispiele</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ParameterForm</name>
    <message>
        <source>Parameters</source>
        <translation>Parameter</translation>
    </message>
    <message>
        <source>For the preview, queries and exports. It is not written into the project.</source>
        <translation>Für Vorschau, Abfragen und Exporte. Der Wert wird nicht ins Projekt geschrieben.</translation>
    </message>
    <message>
        <source>needs a value</source>
        <translation>braucht einen Wert</translation>
    </message>
    <message>
        <source>Empty</source>
        <translation>Leer</translation>
    </message>
    <message>
        <source>%1 is empty</source>
        <translation>%1 ist leer</translation>
    </message>
    <message>
        <source>Use the empty text as its value</source>
        <translation>Den leeren Text als Wert verwenden</translation>
    </message>
</context>
<context>
    <name>espalier::gui::PartCommands</name>
    <message>
        <source>&amp;Fold</source>
        <translation>&amp;Zuklappen</translation>
    </message>
    <message>
        <source>Add &amp;Children…</source>
        <translation>&amp;Kinder hinzufügen…</translation>
    </message>
    <message>
        <source>Names, such as: @id title author+ year? note*</source>
        <translation>Namen, etwa: @id titel autor+ jahr? notiz*</translation>
    </message>
    <message>
        <source>Add &amp;Attributes…</source>
        <translation>&amp;Attribute hinzufügen…</translation>
    </message>
    <message>
        <source>Names, such as: id language?</source>
        <translation>Namen, etwa: id sprache?</translation>
    </message>
    <message>
        <source>Add &amp;Before…</source>
        <translation>Da&amp;vor einfügen…</translation>
    </message>
    <message>
        <source>What comes before %1</source>
        <translation>Was vor %1 steht</translation>
    </message>
    <message>
        <source>Add &amp;Next…</source>
        <translation>Da&amp;nach einfügen…</translation>
    </message>
    <message>
        <source>What comes after %1</source>
        <translation>Was nach %1 steht</translation>
    </message>
    <message>
        <source>Add A&amp;lternative…</source>
        <translation>Al&amp;ternative hinzufügen…</translation>
    </message>
    <message>
        <source>What may stand instead of %1</source>
        <translation>Was anstelle von %1 stehen darf</translation>
    </message>
    <message>
        <source>&amp;Optional</source>
        <translation>&amp;Optional</translation>
    </message>
    <message>
        <source>&amp;Repeats</source>
        <translation>&amp;Wiederholt sich</translation>
    </message>
    <message>
        <source>Only One of Its C&amp;hildren</source>
        <translation>Nur &amp;eines seiner Kinder</translation>
    </message>
    <message>
        <source>&amp;Key</source>
        <translation>&amp;Schlüssel</translation>
    </message>
    <message>
        <source>Rena&amp;me</source>
        <translation>U&amp;mbenennen</translation>
    </message>
    <message>
        <source>Move &amp;Up</source>
        <translation>Nach &amp;oben</translation>
    </message>
    <message>
        <source>Move Do&amp;wn</source>
        <translation>Nach &amp;unten</translation>
    </message>
    <message>
        <source>&amp;Delete</source>
        <translation>&amp;Löschen</translation>
    </message>
    <message>
        <source>Un&amp;fold</source>
        <translation>Au&amp;fklappen</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>Name</translation>
    </message>
    <message>
        <source>Edit a &amp;Copy</source>
        <translation>&amp;Kopie bearbeiten</translation>
    </message>
    <message>
        <source>Move &amp;into %1</source>
        <translation>&amp;In %1 verschieben</translation>
    </message>
    <message>
        <source>Move &amp;before %1</source>
        <translation>&amp;Vor %1 verschieben</translation>
    </message>
    <message>
        <source>Move &amp;after %1</source>
        <translation>&amp;Hinter %1 verschieben</translation>
    </message>
    <message>
        <source>Make It an A&amp;lternative to %1</source>
        <translation>Zur &amp;Alternative zu %1 machen</translation>
    </message>
    <message>
        <source>&amp;Use It in %1 Too</source>
        <translation>Auch in %1 ver&amp;wenden</translation>
    </message>
    <message>
        <source>&amp;Refer to %1</source>
        <translation>Auf %1 ve&amp;rweisen</translation>
    </message>
    <message>
        <source>%1 cannot go there</source>
        <translation>%1 kann nicht dorthin</translation>
    </message>
</context>
<context>
    <name>espalier::gui::PartForm</name>
    <message>
        <source>Properties</source>
        <translation>Eigenschaften</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>Name</translation>
    </message>
    <message>
        <source>Description</source>
        <translation>Beschreibung</translation>
    </message>
    <message>
        <source>Occurs</source>
        <translation>Häufigkeit</translation>
    </message>
    <message>
        <source>Exact count</source>
        <translation>Genaue Anzahl</translation>
    </message>
    <message>
        <source>3, or 2..5</source>
        <translation>3 oder 2..5</translation>
    </message>
    <message>
        <source>Children</source>
        <translation>Kinder</translation>
    </message>
    <message>
        <source>in order</source>
        <translation>der Reihe nach</translation>
    </message>
    <message>
        <source>one of them</source>
        <translation>eines davon</translation>
    </message>
    <message>
        <source>in any order</source>
        <translation>in beliebiger Folge</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
    <message>
        <source>Only these</source>
        <translation>Nur diese</translation>
    </message>
    <message>
        <source>red | green | blue</source>
        <translation>rot | grün | blau</translation>
    </message>
    <message>
        <source>Tells records apart</source>
        <translation>Unterscheidet Datensätze</translation>
    </message>
    <message>
        <source>Key</source>
        <translation>Schlüssel</translation>
    </message>
    <message>
        <source>Refers to</source>
        <translation>Verweist auf</translation>
    </message>
    <message>
        <source>Select a part of the diagram to see its properties.</source>
        <translation>Wählen Sie einen Teil des Diagramms, um seine Eigenschaften zu sehen.</translation>
    </message>
    <message>
        <source>Press A to add children, or right-click for more. Drag a part onto another to move it, to use it there too, or to refer to it.</source>
        <translation>A fügt Kinder hinzu, ein Rechtsklick bietet mehr. Ziehen Sie einen Teil auf einen anderen, um ihn zu verschieben, auch dort zu verwenden oder darauf zu verweisen.</translation>
    </message>
    <message>
        <source>once</source>
        <translation>einmal</translation>
    </message>
    <message>
        <source>optional</source>
        <translation>optional</translation>
    </message>
    <message>
        <source>any number</source>
        <translation>beliebig viele</translation>
    </message>
    <message>
        <source>at least once</source>
        <translation>mindestens einmal</translation>
    </message>
    <message>
        <source>none</source>
        <translation>keiner</translation>
    </message>
    <message>
        <source>text</source>
        <translation>Text</translation>
    </message>
    <message>
        <source>yes</source>
        <translation>ja</translation>
    </message>
    <message>
        <source>nothing</source>
        <translation>nichts</translation>
    </message>
    <message>
        <source>any ID</source>
        <translation>jede ID</translation>
    </message>
    <message>
        <source>%1: %2</source>
        <translation>%1: %2</translation>
    </message>
</context>
<context>
    <name>espalier::gui::PatternTab</name>
    <message>
        <source>Patterns of the rule</source>
        <translation>Muster der Regel</translation>
    </message>
    <message>
        <source>To edit the patterns, right-click a node or an edge, or drag one node onto another.</source>
        <translation>Zum Bearbeiten der Muster klicken Sie mit rechts auf einen Knoten oder eine Kante, oder ziehen Sie einen Knoten auf einen anderen.</translation>
    </message>
    <message>
        <source>Stale: the text has a syntax error</source>
        <translation>Veraltet: der Text hat einen Syntaxfehler</translation>
    </message>
    <message>
        <source>Connect two nodes to make the first rule, or draw one here.</source>
        <translation>Verbinden Sie zwei Knoten, um die erste Regel anzulegen, oder zeichnen Sie hier eine.</translation>
    </message>
    <message>
        <source>Select a rule, or one of its connections, to see its patterns.</source>
        <translation>Wählen Sie eine Regel oder eine ihrer Verbindungen, um ihre Muster zu sehen.</translation>
    </message>
    <message>
        <source>New Rule</source>
        <translation>Neue Regel</translation>
    </message>
    <message>
        <source>Dele&amp;te</source>
        <translation>&amp;Löschen</translation>
    </message>
    <message>
        <source>Set the La&amp;bel…</source>
        <translation>&amp;Bezeichnung setzen…</translation>
    </message>
    <message>
        <source>A name, an @attribute or *</source>
        <translation>Ein Name, ein @Attribut oder *</translation>
    </message>
    <message>
        <source>Match Any Ele&amp;ment</source>
        <translation>Auf jedes Ele&amp;ment passen</translation>
    </message>
    <message>
        <source>Give It a Va&amp;riable</source>
        <translation>Eine Va&amp;riable geben</translation>
    </message>
    <message>
        <source>Set the &amp;Value…</source>
        <translation>&amp;Wert setzen…</translation>
    </message>
    <message>
        <source>A $variable, a &quot;string&quot; or a function</source>
        <translation>Eine $Variable, eine &quot;Zeichenkette&quot; oder eine Funktion</translation>
    </message>
    <message>
        <source>Name the Node (a&amp;s)…</source>
        <translation>Knoten benennen (a&amp;s)…</translation>
    </message>
    <message>
        <source>A name for the node itself</source>
        <translation>Ein Name für den Knoten selbst</translation>
    </message>
    <message>
        <source>&amp;Optional</source>
        <translation>&amp;Optional</translation>
    </message>
    <message>
        <source>Add a Condition (&amp;where)…</source>
        <translation>Bedingung hinzufügen (w&amp;here)…</translation>
    </message>
    <message>
        <source>Such as: $year &gt; 1990</source>
        <translation>Etwa: $year &gt; 1990</translation>
    </message>
    <message>
        <source>Reac&amp;hed As</source>
        <translation>&amp;Erreicht als</translation>
    </message>
    <message>
        <source>&amp;Add a Child…</source>
        <translation>&amp;Kind hinzufügen…</translation>
    </message>
    <message>
        <source>Add a &amp;Descendant…</source>
        <translation>&amp;Nachfahren hinzufügen…</translation>
    </message>
    <message>
        <source>Add the &amp;Next Sibling…</source>
        <translation>Nächstes &amp;Geschwister hinzufügen…</translation>
    </message>
    <message>
        <source>Add a &amp;Later Sibling…</source>
        <translation>S&amp;päteres Geschwister hinzufügen…</translation>
    </message>
    <message>
        <source>&amp;Child</source>
        <translation>&amp;Kind</translation>
    </message>
    <message>
        <source>&amp;Descendant</source>
        <translation>&amp;Nachfahre</translation>
    </message>
    <message>
        <source>&amp;Next Sibling</source>
        <translation>Nächstes &amp;Geschwister</translation>
    </message>
    <message>
        <source>&amp;Later Sibling</source>
        <translation>&amp;Späteres Geschwister</translation>
    </message>
    <message>
        <source>&amp;Edit the Expression…</source>
        <translation>&amp;Ausdruck bearbeiten…</translation>
    </message>
    <message>
        <source>Expression</source>
        <translation>Ausdruck</translation>
    </message>
    <message>
        <source>&amp;Equal Values</source>
        <translation>&amp;Gleiche Werte</translation>
    </message>
    <message>
        <source>&amp;Copy the Value</source>
        <translation>Wert ko&amp;pieren</translation>
    </message>
    <message>
        <source>They D&amp;iffer</source>
        <translation>Sie sind &amp;verschieden</translation>
    </message>
    <message>
        <source>They Are &amp;One Node</source>
        <translation>Sie sind &amp;ein Knoten</translation>
    </message>
    <message>
        <source>%1 Is a &amp;Child of %2</source>
        <translation>%1 ist ein &amp;Kind von %2</translation>
    </message>
    <message>
        <source>%1 Is a &amp;Descendant of %2</source>
        <translation>%1 ist ein &amp;Nachfahre von %2</translation>
    </message>
    <message>
        <source>%1 Comes &amp;Next after %2</source>
        <translation>%1 folgt &amp;direkt auf %2</translation>
    </message>
    <message>
        <source>%1 Comes &amp;Later than %2</source>
        <translation>%1 steht &amp;später als %2</translation>
    </message>
</context>
<context>
    <name>espalier::gui::PickList</name>
    <message>
        <source>Find</source>
        <translation>Suchen</translation>
    </message>
    <message>
        <source>Find: %1</source>
        <translation>Suchen: %1</translation>
    </message>
</context>
<context>
    <name>espalier::gui::PreferencesDialog</name>
    <message>
        <source>Preferences</source>
        <translation>Einstellungen</translation>
    </message>
    <message>
        <source>Appearance</source>
        <translation>Erscheinungsbild</translation>
    </message>
    <message>
        <source>As the system</source>
        <translation>Wie das System</translation>
    </message>
    <message>
        <source>Light</source>
        <translation>Hell</translation>
    </message>
    <message>
        <source>Dark</source>
        <translation>Dunkel</translation>
    </message>
    <message>
        <source>Language</source>
        <translation>Sprache</translation>
    </message>
    <message>
        <source>%1 (model-translated)</source>
        <translation>%1 (von einem Modell übersetzt)</translation>
    </message>
    <message>
        <source>The language changes at the next start.</source>
        <translation>Die Sprache wechselt beim nächsten Start.</translation>
    </message>
    <message>
        <source>&amp;Appearance</source>
        <translation>&amp;Erscheinungsbild</translation>
    </message>
    <message>
        <source>&amp;Language</source>
        <translation>&amp;Sprache</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Preview</name>
    <message>
        <source>Give the parameters their values first.</source>
        <translation>Zuerst den Parametern Werte geben.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ProblemsPane</name>
    <message>
        <source>Problems</source>
        <translation>Probleme</translation>
    </message>
    <message>
        <source>Problems (%L1)</source>
        <translation>Probleme (%L1)</translation>
    </message>
    <message>
        <source>No problems.</source>
        <translation>Keine Probleme.</translation>
    </message>
    <message>
        <source>Change to “%1”</source>
        <translation>In „%1“ ändern</translation>
    </message>
    <message>
        <source>Go to It</source>
        <translation>Zur Stelle</translation>
    </message>
    <message>
        <source>Allow</source>
        <translation>Zulassen</translation>
    </message>
    <message>
        <source>Show the node that the selected problem is about</source>
        <translation>Den Knoten zeigen, um den es im ausgewählten Problem geht</translation>
    </message>
    <message>
        <source>Say in the project that this is meant, so that it is not reported again</source>
        <translation>Im Projekt festhalten, dass dies gewollt ist, damit es nicht wieder gemeldet wird</translation>
    </message>
    <message>
        <source>Add “%1”</source>
        <translation>„%1“ hinzufügen</translation>
    </message>
    <message>
        <source>Remove the Connection</source>
        <translation>Verbindung entfernen</translation>
    </message>
</context>
<context>
    <name>espalier::gui::PublishedPane</name>
    <message>
        <source>Published</source>
        <translation>Ausgegeben</translation>
    </message>
    <message>
        <source>&amp;Insert Element</source>
        <translation>Element &amp;einfügen</translation>
    </message>
    <message>
        <source>&amp;Delete Element</source>
        <translation>Element &amp;löschen</translation>
    </message>
    <message>
        <source>Published document</source>
        <translation>Ausgegebenes Dokument</translation>
    </message>
    <message>
        <source>Where to insert</source>
        <translation>Wo einfügen</translation>
    </message>
    <message>
        <source>Before</source>
        <translation>Davor</translation>
    </message>
    <message>
        <source>After</source>
        <translation>Danach</translation>
    </message>
    <message>
        <source>Inside</source>
        <translation>Darin</translation>
    </message>
    <message>
        <source>Element to insert</source>
        <translation>Einzufügendes Element</translation>
    </message>
    <message>
        <source>The tables cannot be published: %1</source>
        <translation>Die Tabellen lassen sich nicht ausgeben: %1</translation>
    </message>
    <message>
        <source>Store Again</source>
        <translation>Neu speichern</translation>
    </message>
    <message>
        <source>Only Edge++ and LILO take new elements</source>
        <translation>Nur Edge++ und LILO nehmen neue Elemente auf</translation>
    </message>
    <message>
        <source>&lt;%1&gt;…&lt;/%1&gt; to insert</source>
        <translation>&lt;%1&gt;…&lt;/%1&gt; zum Einfügen</translation>
    </message>
    <message>
        <source>Click an element to insert beside it</source>
        <translation>Auf ein Element klicken, um daneben einzufügen</translation>
    </message>
    <message>
        <source>The document that the tables hold</source>
        <translation>Das Dokument, das die Tabellen enthalten</translation>
    </message>
</context>
<context>
    <name>espalier::gui::QueriesMode</name>
    <message>
        <source>Show dropped rows</source>
        <translation>Entfallene Zeilen zeigen</translation>
    </message>
    <message>
        <source>&amp;Keep in Project…</source>
        <translation>Im Projekt &amp;behalten…</translation>
    </message>
    <message>
        <source>&amp;Stop Query</source>
        <translation>Abfrage an&amp;halten</translation>
    </message>
    <message>
        <source>&amp;Export Result…</source>
        <translation>Ergebnis &amp;exportieren…</translation>
    </message>
    <message>
        <source>Query</source>
        <translation>Abfrage</translation>
    </message>
    <message>
        <source>What it asks</source>
        <translation>Was sie befragt</translation>
    </message>
    <message>
        <source>on the source</source>
        <translation>auf der Quelle</translation>
    </message>
    <message>
        <source>on the solution</source>
        <translation>auf der Lösung</translation>
    </message>
    <message>
        <source>Rows that this solution has, but that do not hold in every solution</source>
        <translation>Zeilen, die diese Lösung hat, die aber nicht in jeder Lösung gelten</translation>
    </message>
    <message>
        <source>Columns</source>
        <translation>Spalten</translation>
    </message>
    <message>
        <source>Result</source>
        <translation>Ergebnis</translation>
    </message>
    <message>
        <source>Tableaux</source>
        <translation>Tableaus</translation>
    </message>
    <message>
        <source>HICT and each LICT as tables</source>
        <translation>HICT und jedes LICT als Tabellen</translation>
    </message>
    <message>
        <source>&amp;Complete Word</source>
        <translation>&amp;Wort vervollständigen</translation>
    </message>
    <message>
        <source>&amp;Quick Fix</source>
        <translation>Schnellk&amp;orrektur</translation>
    </message>
    <message>
        <source>&amp;Run Query</source>
        <translation>Abfrage &amp;ausführen</translation>
    </message>
    <message>
        <source>Draft</source>
        <translation>Entwurf</translation>
    </message>
    <message>
        <source>Keep the Query in the Project</source>
        <translation>Abfrage im Projekt behalten</translation>
    </message>
    <message>
        <source>&amp;Name:</source>
        <translation>&amp;Name:</translation>
    </message>
    <message>
        <source>Choose a name of one word that no other query has.</source>
        <translation>Wählen Sie einen Namen aus einem Wort, den keine andere Abfrage hat.</translation>
    </message>
    <message>
        <source>Keep query %1</source>
        <translation>Abfrage %1 behalten</translation>
    </message>
    <message>
        <source>Export the Result</source>
        <translation>Ergebnis exportieren</translation>
    </message>
    <message>
        <source>Exported to %1</source>
        <translation>Nach %1 exportiert</translation>
    </message>
    <message>
        <source>Nothing was exported: %1</source>
        <translation>Nichts wurde exportiert: %1</translation>
    </message>
    <message>
        <source>&amp;Queries</source>
        <translation>Abf&amp;ragen</translation>
    </message>
    <message>
        <source>Translation</source>
        <translation>Übersetzung</translation>
    </message>
    <message>
        <source>The query as joins, as the SQL that runs, and as XQuery</source>
        <translation>Die Abfrage als Verbunde, als das ausgeführte SQL und als XQuery</translation>
    </message>
</context>
<context>
    <name>espalier::gui::QueryEditor</name>
    <message>
        <source>Query text</source>
        <translation>Abfragetext</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ReadingForm</name>
    <message>
        <source>Comma</source>
        <translation>Komma</translation>
    </message>
    <message>
        <source>Semicolon</source>
        <translation>Semikolon</translation>
    </message>
    <message>
        <source>Tab</source>
        <translation>Tabulator</translation>
    </message>
    <message>
        <source>Vertical bar</source>
        <translation>Senkrechter Strich</translation>
    </message>
    <message>
        <source>First rows</source>
        <translation>Erste Zeilen</translation>
    </message>
    <message>
        <source>Se&amp;parator</source>
        <translation>&amp;Trennzeichen</translation>
    </message>
    <message>
        <source>&amp;Encoding</source>
        <translation>&amp;Kodierung</translation>
    </message>
    <message>
        <source>Sh&amp;eet</source>
        <translation>Bla&amp;tt</translation>
    </message>
    <message>
        <source>&amp;Header row</source>
        <translation>Kop&amp;fzeile</translation>
    </message>
    <message>
        <source>How %1 Is Read</source>
        <translation>Wie %1 gelesen wird</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Recovery</name>
    <message>
        <source>Recover unsaved work</source>
        <translation>Ungespeicherte Arbeit wiederherstellen</translation>
    </message>
    <message>
        <source>Unsaved work would not survive a crash: %1</source>
        <translation>Ungespeicherte Arbeit würde einen Absturz nicht überstehen: %1</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ResultPage</name>
    <message>
        <source>Rows of the result</source>
        <translation>Zeilen des Ergebnisses</translation>
    </message>
    <message>
        <source>Nodes behind this row</source>
        <translation>Knoten hinter dieser Zeile</translation>
    </message>
    <message>
        <source>XML of the result</source>
        <translation>XML des Ergebnisses</translation>
    </message>
</context>
<context>
    <name>espalier::gui::ResultView</name>
    <message>
        <source>Rows of the solution</source>
        <translation>Zeilen der Lösung</translation>
    </message>
    <message>
        <source>Solution as JSON</source>
        <translation>Lösung als JSON</translation>
    </message>
    <message>
        <source>Grid</source>
        <translation>Tabelle</translation>
    </message>
    <message>
        <source>These are the first rows. Export writes all.</source>
        <translation>Dies sind die ersten Zeilen. Der Export schreibt alle.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::RowsTab</name>
    <message>
        <source>&amp;Follow Key</source>
        <translation>Schlüssel &amp;folgen</translation>
    </message>
    <message>
        <source>Set to &amp;NULL</source>
        <translation>Auf &amp;NULL setzen</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>Tabelle</translation>
    </message>
    <message>
        <source>Rows</source>
        <translation>Zeilen</translation>
    </message>
    <message>
        <source>NULL</source>
        <translation>NULL</translation>
    </message>
    <message>
        <source>Go to the row that this cell refers to (Ctrl+Enter)</source>
        <translation>Zur Zeile gehen, auf die diese Zelle verweist (Strg+Eingabe)</translation>
    </message>
    <message>
        <source>Set this cell to NULL (Delete). Double-click a cell to edit it.</source>
        <translation>Diese Zelle auf NULL setzen (Entf). Ein Doppelklick bearbeitet eine Zelle.</translation>
    </message>
    <message>
        <source>%1 (%L2)</source>
        <translation>%1 (%L2)</translation>
    </message>
    <message>
        <source>This cell refers to no row.</source>
        <translation>Diese Zelle verweist auf keine Zeile.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::RunSettingsDialog</name>
    <message>
        <source>&amp;Skip what does not fit the source schema</source>
        <translation>Ü&amp;berspringen, was nicht zum Quellschema passt</translation>
    </message>
    <message>
        <source>Read the local files that the document names as external &amp;entities</source>
        <translation>Lokale Dateien lesen, die das Dokument als externe &amp;Entitäten nennt</translation>
    </message>
    <message>
        <source>Run and export on a &amp;PostgreSQL server</source>
        <translation>Auf einem &amp;PostgreSQL-Server ausführen und exportieren</translation>
    </message>
    <message>
        <source>&amp;Keep each run&apos;s tables on the server</source>
        <translation>Die &amp;Tabellen jedes Laufs auf dem Server behalten</translation>
    </message>
    <message>
        <source>Run Settings</source>
        <translation>Laufeinstellungen</translation>
    </message>
    <message>
        <source>URL of the database</source>
        <translation>URL der Datenbank</translation>
    </message>
    <message>
        <source>postgresql://user@host/database</source>
        <translation>postgresql://benutzer@rechner/datenbank</translation>
    </message>
    <message>
        <source>The password comes from ~/.pgpass or PGPASSWORD. The preview always uses the built-in engine.</source>
        <translation>Das Passwort kommt aus ~/.pgpass oder PGPASSWORD. Die Vorschau verwendet immer die eingebaute Datenbank.</translation>
    </message>
    <message>
        <source>This URL is remembered, so it must not hold a password.</source>
        <translation>Diese URL wird gespeichert und darf daher kein Passwort enthalten.</translation>
    </message>
    <message>
        <source>The URL must start with postgresql://.</source>
        <translation>Die URL muss mit postgresql:// beginnen.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::RunStatus</name>
    <message>
        <source>S&amp;top</source>
        <translation>An&amp;halten</translation>
    </message>
    <message>
        <source>Skipping what does not fit</source>
        <translation>Unpassendes wird übersprungen</translation>
    </message>
    <message>
        <source>Click to insist again that the document fits its schema</source>
        <translation>Klicken, um wieder zu verlangen, dass das Dokument zu seinem Schema passt</translation>
    </message>
    <message>
        <source>The whole document</source>
        <translation>Das ganze Dokument</translation>
    </message>
    <message>
        <source>Not run: the project has errors</source>
        <translation>Nicht ausgeführt: das Projekt hat Fehler</translation>
    </message>
    <message>
        <source>Not run: there is no sample document</source>
        <translation>Nicht ausgeführt: es gibt kein Beispieldokument</translation>
    </message>
    <message>
        <source>No solution</source>
        <translation>Keine Lösung</translation>
    </message>
    <message>
        <source>The run failed</source>
        <translation>Der Lauf ist fehlgeschlagen</translation>
    </message>
    <message>
        <source>Stopped. F5 runs again.</source>
        <translation>Angehalten. F5 startet neu.</translation>
    </message>
    <message>
        <source>Only a sample of the document</source>
        <translation>Nur eine Stichprobe des Dokuments</translation>
    </message>
    <message>
        <source>Valid against %1</source>
        <translation>Gültig nach %1</translation>
    </message>
    <message numerus="yes">
        <source>%Ln firing(s)</source>
        <translation>
            <numerusform>%Ln Anwendung</numerusform>
            <numerusform>%Ln Anwendungen</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln element(s)</source>
        <translation>
            <numerusform>%Ln Element</numerusform>
            <numerusform>%Ln Elemente</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln null(s)</source>
        <translation>
            <numerusform>%Ln Nullwert</numerusform>
            <numerusform>%Ln Nullwerte</numerusform>
        </translation>
    </message>
    <message>
        <source>%L1 ms</source>
        <translation>%L1 ms</translation>
    </message>
    <message numerus="yes">
        <source>%Ln value(s) made up</source>
        <translation>
            <numerusform>%Ln Wert erfunden</numerusform>
            <numerusform>%Ln Werte erfunden</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln value(s) not converted</source>
        <translation>
            <numerusform>%Ln Wert nicht umgewandelt</numerusform>
            <numerusform>%Ln Werte nicht umgewandelt</numerusform>
        </translation>
    </message>
    <message>
        <source>Not ready to export: %1</source>
        <translation>Nicht bereit zum Export: %1</translation>
    </message>
    <message>
        <source>Not run: a parameter needs a value</source>
        <translation>Nicht ausgeführt: ein Parameter braucht einen Wert</translation>
    </message>
    <message numerus="yes">
        <source>%Ln record(s) skipped</source>
        <translation>
            <numerusform>%Ln Datensatz übersprungen</numerusform>
            <numerusform>%Ln Datensätze übersprungen</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln record(s) multiplied</source>
        <translation>
            <numerusform>%Ln Datensatz vervielfacht</numerusform>
            <numerusform>%Ln Datensätze vervielfacht</numerusform>
        </translation>
    </message>
    <message>
        <source>Click to list the values that no rule reads</source>
        <translation>Ein Klick zeigt die Werte, die keine Regel liest</translation>
    </message>
    <message>
        <source>Click to list each sample with its verdict</source>
        <translation>Ein Klick zeigt jedes Beispiel mit seinem Ergebnis</translation>
    </message>
    <message>
        <source>Ready for queries. A mapping needs a target.</source>
        <translation>Bereit für Abfragen. Eine Abbildung braucht ein Ziel.</translation>
    </message>
    <message numerus="yes">
        <source>%L1 of %Ln source value(s) used</source>
        <translation>
            <numerusform>%L1 von %Ln Quellwert genutzt</numerusform>
            <numerusform>%L1 von %Ln Quellwerten genutzt</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln of %L1 tests fail(s)</source>
        <translation>
            <numerusform>%Ln von %L1 Tests schlägt fehl</numerusform>
            <numerusform>%Ln von %L1 Tests schlagen fehl</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln of %L1 samples fail(s)</source>
        <translation>
            <numerusform>%Ln von %L1 Beispielen scheitert</numerusform>
            <numerusform>%Ln von %L1 Beispielen scheitern</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln test(s) pass</source>
        <translation>
            <numerusform>%Ln Test bestanden</numerusform>
            <numerusform>%Ln Tests bestanden</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln sample(s) valid</source>
        <translation>
            <numerusform>%Ln Beispiel gültig</numerusform>
            <numerusform>%Ln Beispiele gültig</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln sample(s)</source>
        <translation>
            <numerusform>%Ln Beispiel</numerusform>
            <numerusform>%Ln Beispiele</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::SampleResults</name>
    <message>
        <source>In the sample</source>
        <translation>Im Beispiel</translation>
    </message>
    <message>
        <source>Results</source>
        <translation>Ergebnisse</translation>
    </message>
    <message>
        <source>Choose a sample to see results here.</source>
        <translation>Mit einem Beispieldokument stehen hier die Ergebnisse.</translation>
    </message>
    <message numerus="yes">
        <source>At the start of the sample: %Ln row(s)</source>
        <translation>
            <numerusform>Am Anfang des Beispiels: %Ln Zeile</numerusform>
            <numerusform>Am Anfang des Beispiels: %Ln Zeilen</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>In the sample: %Ln row(s)</source>
        <translation>
            <numerusform>Im Beispiel: %Ln Zeile</numerusform>
            <numerusform>Im Beispiel: %Ln Zeilen</numerusform>
        </translation>
    </message>
    <message>
        <source>absent</source>
        <translation>fehlt</translation>
    </message>
    <message>
        <source>empty</source>
        <translation>leer</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SamplesTab</name>
    <message>
        <source>&amp;Keep as a Test</source>
        <translation>Als &amp;Test behalten</translation>
    </message>
    <message>
        <source>Keep A&amp;ll</source>
        <translation>A&amp;lle behalten</translation>
    </message>
    <message>
        <source>Show the &amp;Difference</source>
        <translation>&amp;Unterschied zeigen</translation>
    </message>
    <message>
        <source>&amp;Run the Large Samples Too</source>
        <translation>Auch die &amp;großen Beispiele ausführen</translation>
    </message>
    <message>
        <source>&amp;Add Samples…</source>
        <translation>Beispiele &amp;hinzufügen…</translation>
    </message>
    <message>
        <source>Samples</source>
        <translation>Beispiele</translation>
    </message>
    <message>
        <source>Save this sample&apos;s solution, and report whenever it changes</source>
        <translation>Die Lösung dieses Beispiels speichern und jede Änderung melden</translation>
    </message>
    <message>
        <source>Keep each valid sample as a test</source>
        <translation>Jedes gültige Beispiel als Test behalten</translation>
    </message>
    <message>
        <source>Add Samples</source>
        <translation>Beispiele hinzufügen</translation>
    </message>
    <message>
        <source>Drop sample documents here. Each is run after every edit.</source>
        <translation>Ziehen Sie Beispieldokumente hierher. Jedes wird nach jeder Änderung ausgeführt.</translation>
    </message>
    <message>
        <source>Re&amp;move the Test</source>
        <translation>Test &amp;entfernen</translation>
    </message>
    <message>
        <source>Re&amp;move the Sample</source>
        <translation>Beispiel &amp;entfernen</translation>
    </message>
    <message>
        <source>Not run</source>
        <translation>Nicht ausgeführt</translation>
    </message>
    <message>
        <source>Valid</source>
        <translation>Gültig</translation>
    </message>
    <message>
        <source>Valid, but %1</source>
        <translation>Gültig, aber: %1</translation>
    </message>
    <message>
        <source>Stopped: %1</source>
        <translation>Angehalten: %1</translation>
    </message>
    <message>
        <source>The test passes</source>
        <translation>Test bestanden</translation>
    </message>
    <message numerus="yes">
        <source>%Ln difference(s)</source>
        <translation>
            <numerusform>%Ln Unterschied</numerusform>
            <numerusform>%Ln Unterschiede</numerusform>
        </translation>
    </message>
    <message>
        <source>No test was kept: %1</source>
        <translation>Es wurde kein Test angelegt: %1</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SchemaCanvas</name>
    <message>
        <source>Schema diagram</source>
        <translation>Schemadiagramm</translation>
    </message>
    <message>
        <source>Schema text</source>
        <translation>Schematext</translation>
    </message>
    <message>
        <source>Stale: the text has a syntax error</source>
        <translation>Veraltet: der Text hat einen Syntaxfehler</translation>
    </message>
    <message>
        <source>There is no source schema yet: it describes what you have.</source>
        <translation>Es gibt noch kein Quellschema: es beschreibt, was Sie haben.</translation>
    </message>
    <message>
        <source>There is no target schema yet: it describes what you need.</source>
        <translation>Es gibt noch kein Zielschema: es beschreibt, was Sie brauchen.</translation>
    </message>
    <message>
        <source>This schema could not be used. Problems says why.</source>
        <translation>Dieses Schema ließ sich nicht verwenden. Der Grund steht unter „Probleme“.</translation>
    </message>
    <message>
        <source>Draw a Schema…</source>
        <translation>Schema zeichnen…</translation>
    </message>
    <message>
        <source>Choose a File…</source>
        <translation>Datei wählen…</translation>
    </message>
    <message>
        <source>This schema is inferred from the sample %1. To change it, edit a copy.</source>
        <translation>Dieses Schema ist aus dem Beispiel %1 abgeleitet. Um es zu ändern, bearbeiten Sie eine Kopie.</translation>
    </message>
    <message>
        <source>%1 was not drawn here, and writing it again could lose some of what it says.</source>
        <translation>%1 wurde nicht hier gezeichnet, und beim Neuschreiben könnte ein Teil verloren gehen.</translation>
    </message>
    <message>
        <source>Edit a Copy</source>
        <translation>Kopie bearbeiten</translation>
    </message>
    <message>
        <source>The copy does not say all that the original says:</source>
        <translation>Die Kopie sagt nicht alles, was das Original sagt:</translation>
    </message>
    <message>
        <source>Keep the Copy</source>
        <translation>Kopie behalten</translation>
    </message>
    <message>
        <source>Go Back to the Original</source>
        <translation>Zurück zum Original</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SchemaSide</name>
    <message>
        <source>Reading the schema…</source>
        <translation>Schema lesen…</translation>
    </message>
    <message>
        <source>Choose the Root</source>
        <translation>Wurzel wählen</translation>
    </message>
    <message>
        <source>&amp;Documents start with:</source>
        <translation>&amp;Dokumente beginnen mit:</translation>
    </message>
    <message>
        <source>Choose a File…</source>
        <translation>Datei wählen…</translation>
    </message>
    <message>
        <source>Draw a Schema…</source>
        <translation>Schema zeichnen…</translation>
    </message>
    <message>
        <source>This schema does not say which element a document starts with.</source>
        <translation>Dieses Schema sagt nicht, mit welchem Element ein Dokument beginnt.</translation>
    </message>
    <message>
        <source>Choose the Root…</source>
        <translation>Wurzel wählen…</translation>
    </message>
    <message>
        <source>This schema could not be used. Problems says why.</source>
        <translation>Dieses Schema ließ sich nicht verwenden. Der Grund steht unter „Probleme“.</translation>
    </message>
    <message>
        <source>&amp;Fold All</source>
        <translation>Alles &amp;zuklappen</translation>
    </message>
    <message>
        <source>Only Nodes in the &amp;Sample</source>
        <translation>Nur Knoten im &amp;Beispiel</translation>
    </message>
    <message>
        <source>In Sample</source>
        <translation>Im Beispiel</translation>
    </message>
    <message>
        <source>Show only the nodes that the sample has</source>
        <translation>Nur die Knoten zeigen, die im Beispiel vorkommen</translation>
    </message>
    <message>
        <source>Only Required and &amp;Unfed Nodes</source>
        <translation>Nur erforderliche, &amp;unversorgte Knoten</translation>
    </message>
    <message>
        <source>Unfed</source>
        <translation>Unversorgt</translation>
    </message>
    <message>
        <source>Show only the required nodes that no rule feeds</source>
        <translation>Nur die erforderlichen Knoten zeigen, die keine Regel versorgt</translation>
    </message>
    <message>
        <source>Only &amp;Connected Nodes</source>
        <translation>Nur &amp;verbundene Knoten</translation>
    </message>
    <message>
        <source>Connected</source>
        <translation>Verbunden</translation>
    </message>
    <message>
        <source>Show only the nodes at which a line ends</source>
        <translation>Nur die Knoten zeigen, an denen eine Linie endet</translation>
    </message>
    <message>
        <source>There is no sample document.</source>
        <translation>Es gibt kein Beispieldokument.</translation>
    </message>
    <message>
        <source>Every required node of the target is fed.</source>
        <translation>Jeder erforderliche Knoten des Ziels ist versorgt.</translation>
    </message>
    <message>
        <source>Nothing is connected yet.</source>
        <translation>Noch ist nichts verbunden.</translation>
    </message>
    <message>
        <source>What do you have?
Drop a schema or a sample here: XML, CSV, Excel, JSON or SQLite.</source>
        <translation>Was haben Sie?
Legen Sie hier ein Schema oder Beispiel ab: XML, CSV, Excel, JSON oder SQLite.</translation>
    </message>
    <message>
        <source>What do you need?
Drop a schema or a sample here: XML, CSV, Excel, JSON or SQLite.</source>
        <translation>Was brauchen Sie?
Legen Sie hier ein Schema oder Beispiel ab: XML, CSV, Excel, JSON oder SQLite.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SchemaTreeModel</name>
    <message>
        <source>Optional</source>
        <translation>Optional</translation>
    </message>
    <message>
        <source>Exactly one</source>
        <translation>Genau eines</translation>
    </message>
    <message>
        <source>Any number</source>
        <translation>Beliebig viele</translation>
    </message>
    <message>
        <source>%1 or more</source>
        <translation>%1 oder mehr</translation>
    </message>
    <message>
        <source>%1 to %2</source>
        <translation>%1 bis %2</translation>
    </message>
    <message>
        <source>unfed</source>
        <translation>unversorgt</translation>
    </message>
    <message>
        <source>key</source>
        <translation>Schlüssel</translation>
    </message>
    <message>
        <source>ref</source>
        <translation>Verweis</translation>
    </message>
    <message>
        <source>first</source>
        <translation>erstes</translation>
    </message>
    <message>
        <source>choice</source>
        <translation>Auswahl</translation>
    </message>
    <message>
        <source>× %L1</source>
        <translation>× %L1</translation>
    </message>
    <message>
        <source>Type: %1</source>
        <translation>Typ: %1</translation>
    </message>
    <message>
        <source>Namespace: %1</source>
        <translation>Namensraum: %1</translation>
    </message>
    <message>
        <source>The schema allows other elements here.</source>
        <translation>Das Schema erlaubt hier weitere Elemente.</translation>
    </message>
    <message>
        <source>One branch of a choice.</source>
        <translation>Ein Zweig einer Auswahl.</translation>
    </message>
    <message>
        <source>Only in a derived type (xsi:type).</source>
        <translation>Nur in einem abgeleiteten Typ (xsi:type).</translation>
    </message>
    <message>
        <source>Recursive: it can hold another of its kind, to any depth.</source>
        <translation>Rekursiv: es kann seinesgleichen in beliebiger Tiefe enthalten.</translation>
    </message>
    <message>
        <source>One for each %1 (a key).</source>
        <translation>Eines je %1 (ein Schlüssel).</translation>
    </message>
    <message>
        <source>Part of a key: elements that agree on it are merged.</source>
        <translation>Teil eines Schlüssels: Elemente, die darin übereinstimmen, werden zusammengeführt.</translation>
    </message>
    <message>
        <source>Refers to a key or an ID.</source>
        <translation>Verweist auf einen Schlüssel oder eine ID.</translation>
    </message>
    <message>
        <source>Always equals %1 (a value dependency).</source>
        <translation>Ist immer gleich %1 (eine Wertabhängigkeit).</translation>
    </message>
    <message>
        <source>Required, but no rule feeds it, so it gets a null.</source>
        <translation>Erforderlich, aber keine Regel versorgt es, daher erhält es einen Nullwert.</translation>
    </message>
    <message>
        <source>%L1 in the sample.</source>
        <translation>%L1 im Beispiel.</translation>
    </message>
    <message>
        <source>Such as: %1</source>
        <translation>Zum Beispiel: %1</translation>
    </message>
    <message>
        <source>%L1 unread</source>
        <translation>%L1 ungelesen</translation>
    </message>
    <message>
        <source>%L1 unfed</source>
        <translation>%L1 unversorgt</translation>
    </message>
    <message>
        <source>Below it, no rule reads %L1 of the sample&apos;s fields.</source>
        <translation>Felder des Beispiels darunter, die keine Regel liest: %L1.</translation>
    </message>
    <message>
        <source>Below it, no rule feeds %L1 of the required fields.</source>
        <translation>Erforderliche Felder darunter, die keine Regel versorgt: %L1.</translation>
    </message>
    <message>
        <source>Not in the sample.</source>
        <translation>Nicht im Beispiel.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SchemasMode</name>
    <message>
        <source>Schema</source>
        <translation>Schema</translation>
    </message>
    <message>
        <source>Source</source>
        <translation>Quelle</translation>
    </message>
    <message>
        <source>What you have</source>
        <translation>Was Sie haben</translation>
    </message>
    <message>
        <source>Target</source>
        <translation>Ziel</translation>
    </message>
    <message>
        <source>What you need</source>
        <translation>Was Sie brauchen</translation>
    </message>
    <message>
        <source>Form</source>
        <translation>Darstellung</translation>
    </message>
    <message>
        <source>Graph</source>
        <translation>Graph</translation>
    </message>
    <message>
        <source>Each element once, however many places it has</source>
        <translation>Jedes Element einmal, gleich wie viele Stellen es hat</translation>
    </message>
    <message>
        <source>Tree</source>
        <translation>Baum</translation>
    </message>
    <message>
        <source>Unfolded: each element in each of its places</source>
        <translation>Entfaltet: jedes Element an jeder seiner Stellen</translation>
    </message>
    <message>
        <source>File</source>
        <translation>Datei</translation>
    </message>
    <message>
        <source>The schema as a DTD or an XSD</source>
        <translation>Das Schema als DTD oder XSD</translation>
    </message>
    <message>
        <source>Find in the schema</source>
        <translation>Im Schema suchen</translation>
    </message>
    <message>
        <source>Find</source>
        <translation>Suchen</translation>
    </message>
    <message>
        <source>A name, or “parent/name”. Enter goes to the next match (Ctrl+F).</source>
        <translation>Ein Name oder „eltern/name“. Die Eingabetaste springt zum nächsten Treffer (Strg+F).</translation>
    </message>
    <message>
        <source>&amp;Source</source>
        <translation>&amp;Quelle</translation>
    </message>
    <message>
        <source>&amp;Target</source>
        <translation>&amp;Ziel</translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation>&amp;Ansicht</translation>
    </message>
    <message>
        <source>&amp;Graph</source>
        <translation>&amp;Graph</translation>
    </message>
    <message>
        <source>&amp;Tree</source>
        <translation>&amp;Baum</translation>
    </message>
    <message>
        <source>Fi&amp;le</source>
        <translation>&amp;Datei</translation>
    </message>
    <message>
        <source>Draw a N&amp;ew Schema…</source>
        <translation>N&amp;eues Schema zeichnen…</translation>
    </message>
    <message>
        <source>Choose a F&amp;ile…</source>
        <translation>Datei wä&amp;hlen…</translation>
    </message>
    <message>
        <source>Save a Co&amp;py As</source>
        <translation>Ko&amp;pie speichern als</translation>
    </message>
    <message>
        <source>&amp;XSD</source>
        <translation>&amp;XSD</translation>
    </message>
    <message>
        <source>&amp;DTD</source>
        <translation>&amp;DTD</translation>
    </message>
    <message>
        <source>%1 writing…</source>
        <translation>%1 wird geschrieben…</translation>
    </message>
    <message>
        <source>No name in this schema holds that.</source>
        <translation>Kein Name in diesem Schema enthält das.</translation>
    </message>
    <message>
        <source>%1 of %2: %3</source>
        <translation>%1 von %2: %3</translation>
    </message>
    <message>
        <source>&amp;Schemas</source>
        <translation>&amp;Schemas</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SolutionPane</name>
    <message>
        <source>Solution</source>
        <translation>Lösung</translation>
    </message>
    <message>
        <source>Tree</source>
        <translation>Baum</translation>
    </message>
    <message>
        <source>XML</source>
        <translation>XML</translation>
    </message>
    <message>
        <source>Answers</source>
        <translation>Antworten</translation>
    </message>
    <message>
        <source>Certain answers: the rows of a query that hold in every solution</source>
        <translation>Sichere Antworten: die Zeilen einer Abfrage, die in jeder Lösung gelten</translation>
    </message>
    <message>
        <source>This is only a sample. The whole document follows.</source>
        <translation>Dies ist nur eine Stichprobe. Das ganze Dokument folgt.</translation>
    </message>
    <message>
        <source>This is only a sample.</source>
        <translation>Dies ist nur eine Stichprobe.</translation>
    </message>
    <message>
        <source>Run on All</source>
        <translation>Auf allem ausführen</translation>
    </message>
    <message>
        <source>Stale: the project has errors</source>
        <translation>Veraltet: das Projekt hat Fehler</translation>
    </message>
    <message>
        <source>Stale: the run was stopped</source>
        <translation>Veraltet: der Lauf wurde angehalten</translation>
    </message>
    <message>
        <source>Running…</source>
        <translation>Läuft…</translation>
    </message>
    <message>
        <source>The solution will appear here once the errors under Problems are mended.</source>
        <translation>Die Lösung erscheint hier, sobald die Fehler unter „Probleme“ behoben sind.</translation>
    </message>
    <message>
        <source>No document can satisfy both the rules and the target schema. The reason is below.</source>
        <translation>Kein Dokument kann zugleich die Regeln und das Zielschema erfüllen. Der Grund steht unten.</translation>
    </message>
    <message>
        <source>With a sample document, the solution appears here and follows each edit.</source>
        <translation>Mit einem Beispieldokument erscheint hier die Lösung und folgt jeder Änderung.</translation>
    </message>
    <message>
        <source>Choose a Sample…</source>
        <translation>Beispiel wählen…</translation>
    </message>
    <message>
        <source>The run was stopped.</source>
        <translation>Der Lauf wurde angehalten.</translation>
    </message>
    <message>
        <source>Run Again</source>
        <translation>Erneut ausführen</translation>
    </message>
    <message>
        <source>The run failed. The reason is below.</source>
        <translation>Der Lauf ist fehlgeschlagen. Der Grund steht unten.</translation>
    </message>
    <message>
        <source>The sample document does not fit the source schema.</source>
        <translation>Das Beispieldokument passt nicht zum Quellschema.</translation>
    </message>
    <message>
        <source>Skip What Does Not Fit</source>
        <translation>Unpassendes überspringen</translation>
    </message>
    <message>
        <source>The solution will appear here once the parameters above have values.</source>
        <translation>Die Lösung erscheint hier, sobald die Parameter oben Werte haben.</translation>
    </message>
    <message>
        <source>Why is this here?</source>
        <translation>Herkunft</translation>
    </message>
    <message>
        <source>Samples</source>
        <translation>Beispiele</translation>
    </message>
    <message>
        <source>Each sample and test, with its verdict</source>
        <translation>Jedes Beispiel und jeder Test mit seinem Ergebnis</translation>
    </message>
    <message>
        <source>Unused</source>
        <translation>Ungenutzt</translation>
    </message>
    <message>
        <source>The sample&apos;s values that no rule reads</source>
        <translation>Die Werte des Beispiels, die keine Regel liest</translation>
    </message>
    <message>
        <source>With a target, the solution appears here. Queries and Tables need none.</source>
        <translation>Mit einem Ziel erscheint hier die Lösung. Abfragen und Tabellen brauchen keines.</translation>
    </message>
    <message>
        <source>Choose the Target…</source>
        <translation>Ziel wählen…</translation>
    </message>
    <message>
        <source>Grid</source>
        <translation>Tabelle</translation>
    </message>
</context>
<context>
    <name>espalier::gui::StagesPane</name>
    <message>
        <source>Rows of the step</source>
        <translation>Zeilen des Schritts</translation>
    </message>
    <message>
        <source>Joins</source>
        <translation>Verknüpfungen</translation>
    </message>
    <message>
        <source>SQL</source>
        <translation>SQL</translation>
    </message>
    <message>
        <source>The statements that run</source>
        <translation>Die Anweisungen, die laufen</translation>
    </message>
    <message>
        <source>XQuery</source>
        <translation>XQuery</translation>
    </message>
    <message>
        <source>The same query for any XQuery 3.1 processor</source>
        <translation>Dieselbe Abfrage für jeden Prozessor von XQuery 3.1</translation>
    </message>
    <message>
        <source>Steps</source>
        <translation>Schritte</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>Tabelle</translation>
    </message>
    <message>
        <source>Rows</source>
        <translation>Zeilen</translation>
    </message>
    <message>
        <source>Time</source>
        <translation>Zeit</translation>
    </message>
    <message>
        <source>Each table with its rows, its time and SQLite&apos;s plan</source>
        <translation>Jede Tabelle mit ihren Zeilen, ihrer Zeit und dem Plan von SQLite</translation>
    </message>
    <message>
        <source>%L1 ms</source>
        <translation>%L1 ms</translation>
    </message>
    <message>
        <source>The conjunctive queries or views that relate the columns</source>
        <translation>Die konjunktiven Abfragen oder Sichten, die die Spalten verknüpfen</translation>
    </message>
</context>
<context>
    <name>espalier::gui::StatementsTab</name>
    <message>
        <source>The statements run as one transaction, on a copy.</source>
        <translation>Die Anweisungen laufen als eine Transaktion auf einer Kopie.</translation>
    </message>
    <message>
        <source>Run S&amp;QL</source>
        <translation>S&amp;QL ausführen</translation>
    </message>
    <message>
        <source>Stop</source>
        <translation>Anhalten</translation>
    </message>
    <message>
        <source>SQL statements</source>
        <translation>SQL-Anweisungen</translation>
    </message>
    <message>
        <source>Result of the statements</source>
        <translation>Ergebnis der Anweisungen</translation>
    </message>
    <message>
        <source>NULL</source>
        <translation>NULL</translation>
    </message>
    <message>
        <source>Run these statements (Ctrl+Enter)</source>
        <translation>Diese Anweisungen ausführen (Strg+Eingabe)</translation>
    </message>
    <message>
        <source>Running…</source>
        <translation>Läuft…</translation>
    </message>
    <message>
        <source>Stopped.</source>
        <translation>Angehalten.</translation>
    </message>
    <message>
        <source>Nothing was changed.</source>
        <translation>Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>Committed.</source>
        <translation>Übernommen.</translation>
    </message>
    <message>
        <source>No row was changed.</source>
        <translation>Keine Zeile wurde geändert.</translation>
    </message>
    <message>
        <source>The first %L1 of %L2 rows</source>
        <translation>Die ersten %L1 von %L2 Zeilen</translation>
    </message>
    <message>
        <source>Rows: %L1</source>
        <translation>Zeilen: %L1</translation>
    </message>
</context>
<context>
    <name>espalier::gui::StepsTab</name>
    <message>
        <source>Steps of LILO</source>
        <translation>Schritte von LILO</translation>
    </message>
    <message>
        <source>Transformation</source>
        <translation>Umformung</translation>
    </message>
    <message>
        <source>Of</source>
        <translation>Von</translation>
    </message>
    <message>
        <source>In</source>
        <translation>In</translation>
    </message>
    <message>
        <source>Tables after this step</source>
        <translation>Tabellen nach diesem Schritt</translation>
    </message>
    <message>
        <source>Program α</source>
        <translation>Programm α</translation>
    </message>
    <message>
        <source>Program β</source>
        <translation>Programm β</translation>
    </message>
    <message>
        <source>Tables</source>
        <translation>Tabellen</translation>
    </message>
    <message>
        <source>The tables after this step, with what it added in colour</source>
        <translation>Die Tabellen nach diesem Schritt, das Neue in Farbe</translation>
    </message>
    <message>
        <source>Forward α</source>
        <translation>Vorwärts α</translation>
    </message>
    <message>
        <source>The wrec-ILOG program that moves the data into the new tables</source>
        <translation>Das wrec-ILOG-Programm, das die Daten in die neuen Tabellen überträgt</translation>
    </message>
    <message>
        <source>Back β</source>
        <translation>Zurück β</translation>
    </message>
    <message>
        <source>The wrec-ILOG program that undoes α, so that nothing is lost</source>
        <translation>Das wrec-ILOG-Programm, das α umkehrt, sodass nichts verloren geht</translation>
    </message>
    <message>
        <source>Previous Step</source>
        <translation>Voriger Schritt</translation>
    </message>
    <message>
        <source>Next Step</source>
        <translation>Nächster Schritt</translation>
    </message>
    <message>
        <source>Laying out the tables…</source>
        <translation>Tabellen werden angeordnet…</translation>
    </message>
    <message>
        <source>Start from Edge++</source>
        <translation>Bei Edge++ beginnen</translation>
    </message>
    <message>
        <source>None</source>
        <translation>Keine</translation>
    </message>
    <message>
        <source>applied</source>
        <translation>angewendet</translation>
    </message>
    <message>
        <source>not applied</source>
        <translation>nicht angewendet</translation>
    </message>
    <message>
        <source>Edge++ keeps every element in the same few tables, and checks each content model with an automaton. Each step from here moves a part of one content model into tables and columns of its own, and can be undone. Press Down to go on.</source>
        <translation>Edge++ hält jedes Element in denselben wenigen Tabellen und prüft jedes Inhaltsmodell mit einem Automaten. Jeder weitere Schritt verlegt einen Teil eines Inhaltsmodells in eigene Tabellen und Spalten und lässt sich umkehren. Weiter mit der Pfeiltaste nach unten.</translation>
    </message>
    <message>
        <source>Step %1 of %2 applies: %3.</source>
        <translation>Schritt %1 von %2 ist anwendbar: %3.</translation>
    </message>
    <message>
        <source>Step %1 of %2 does not apply: %3.</source>
        <translation>Schritt %1 von %2 ist nicht anwendbar: %3.</translation>
    </message>
    <message>
        <source>Rule to check: %1</source>
        <translation>Zu prüfende Regel: %1</translation>
    </message>
    <message>
        <source>Left to check: %1</source>
        <translation>Noch zu prüfen: %1</translation>
    </message>
    <message>
        <source>Added: %1</source>
        <translation>Hinzugefügt: %1</translation>
    </message>
    <message>
        <source>No data moves in this step.</source>
        <translation>In diesem Schritt werden keine Daten bewegt.</translation>
    </message>
    <message>
        <source>Still in Edge++</source>
        <translation>Noch in Edge++</translation>
    </message>
</context>
<context>
    <name>espalier::gui::StylesheetPage</name>
    <message>
        <source>XSLT</source>
        <translation>XSLT</translation>
    </message>
</context>
<context>
    <name>espalier::gui::SuggestionList</name>
    <message>
        <source>Tick all</source>
        <translation>Alle ankreuzen</translation>
    </message>
    <message>
        <source>Tick all, or none</source>
        <translation>Alle oder keinen ankreuzen</translation>
    </message>
    <message>
        <source>Suggestions</source>
        <translation>Vorschläge</translation>
    </message>
    <message>
        <source>Accept All</source>
        <translation>Alle annehmen</translation>
    </message>
    <message>
        <source>Accept %L1</source>
        <translation>%L1 annehmen</translation>
    </message>
    <message>
        <source>Close</source>
        <translation>Schließen</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>Abbrechen</translation>
    </message>
    <message>
        <source>Comparing the two schemas…</source>
        <translation>Die beiden Schemas werden verglichen…</translation>
    </message>
    <message>
        <source>Connecting…</source>
        <translation>Wird verbunden…</translation>
    </message>
    <message>
        <source>Nothing more to suggest. Right-click a node to filter, group or compute.</source>
        <translation>Keine weiteren Vorschläge. Ein Rechtsklick auf einen Knoten filtert, gruppiert oder berechnet.</translation>
    </message>
    <message>
        <source>%L1 of %L2 ticked. They go by names, so check each.</source>
        <translation>%L1 von %L2 angekreuzt. Sie beruhen auf Namen, bitte einzeln prüfen.</translation>
    </message>
    <message>
        <source>Learning from the examples: %L1%</source>
        <translation>Aus den Beispielen wird gelernt: %L1 %</translation>
    </message>
    <message>
        <source>%L1%</source>
        <translation>%L1 %</translation>
    </message>
    <message>
        <source>%L1%, doubtful</source>
        <translation>%L1 %, unsicher</translation>
    </message>
    <message>
        <source>%L1 of %L2 ticked. They are learned from the examples.</source>
        <translation>%L1 von %L2 angekreuzt. Sie sind aus den Beispielen gelernt.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::TableExports</name>
    <message>
        <source>&amp;Save Tables</source>
        <translation>Tabellen &amp;speichern</translation>
    </message>
    <message>
        <source>As a SQLite &amp;Database…</source>
        <translation>Als SQLite-&amp;Datenbank…</translation>
    </message>
    <message>
        <source>Save the Database</source>
        <translation>Datenbank speichern</translation>
    </message>
    <message>
        <source>This Table as &amp;CSV…</source>
        <translation>Diese Tabelle als &amp;CSV…</translation>
    </message>
    <message>
        <source>The Published &amp;XML…</source>
        <translation>Das ausgegebene &amp;XML…</translation>
    </message>
    <message>
        <source>The DD&amp;L…</source>
        <translation>Die DD&amp;L…</translation>
    </message>
    <message>
        <source>Save the DDL</source>
        <translation>DDL speichern</translation>
    </message>
    <message>
        <source>Save the Table</source>
        <translation>Tabelle speichern</translation>
    </message>
    <message>
        <source>Save the Published Document</source>
        <translation>Ausgegebenes Dokument speichern</translation>
    </message>
    <message>
        <source>Saved to %1</source>
        <translation>In %1 gespeichert</translation>
    </message>
    <message>
        <source>Nothing was saved: %1</source>
        <translation>Nichts wurde gespeichert: %1</translation>
    </message>
</context>
<context>
    <name>espalier::gui::TableStore</name>
    <message>
        <source>Inline</source>
        <translation>Inline</translation>
    </message>
    <message>
        <source>Edge++</source>
        <translation>Edge++</translation>
    </message>
    <message>
        <source>LILO</source>
        <translation>LILO</translation>
    </message>
    <message>
        <source>Laying out the tables…</source>
        <translation>Tabellen werden angeordnet…</translation>
    </message>
    <message>
        <source>Give the project a sample to see its rows.</source>
        <translation>Geben Sie dem Projekt ein Beispiel, um seine Zeilen zu sehen.</translation>
    </message>
    <message>
        <source>Rows appear once the project has a solution.</source>
        <translation>Zeilen erscheinen, sobald das Projekt eine Lösung hat.</translation>
    </message>
    <message>
        <source>Storing the document…</source>
        <translation>Dokument wird gespeichert…</translation>
    </message>
</context>
<context>
    <name>espalier::gui::TableauPage</name>
    <message>
        <source>Rows of the tableau</source>
        <translation>Zeilen des Tableaus</translation>
    </message>
    <message>
        <source>Tableau</source>
        <translation>Tableau</translation>
    </message>
    <message>
        <source>Element</source>
        <translation>Element</translation>
    </message>
    <message>
        <source>LICT from %1</source>
        <translation>LICT ab %1</translation>
    </message>
    <message>
        <source>under %1</source>
        <translation>unter %1</translation>
    </message>
    <message>
        <source>to %1</source>
        <translation>nach %1</translation>
    </message>
    <message>
        <source>No element has an ID or a key for this reference.</source>
        <translation>Kein Element hat eine ID oder einen Schlüssel für diesen Verweis.</translation>
    </message>
    <message>
        <source>There is no document to show.</source>
        <translation>Es gibt kein Dokument zu zeigen.</translation>
    </message>
    <message>
        <source>This tableau has no rows.</source>
        <translation>Dieses Tableau hat keine Zeilen.</translation>
    </message>
    <message>
        <source>These are its first %L1 rows.</source>
        <translation>Dies sind seine ersten %L1 Zeilen.</translation>
    </message>
    <message>
        <source>Show More</source>
        <translation>Mehr zeigen</translation>
    </message>
    <message>
        <source>Document rebuilt from HICT</source>
        <translation>Aus HICT rekonstruiertes Dokument</translation>
    </message>
    <message>
        <source>HICT has the elements, attributes and values, but no comments, prefixes or layout.</source>
        <translation>HICT enthält die Elemente, Attribute und Werte, aber keine Kommentare, Präfixe oder Einrückungen.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::TablesMode</name>
    <message>
        <source>Store &amp;Again</source>
        <translation>Ne&amp;u speichern</translation>
    </message>
    <message>
        <source>Document to store</source>
        <translation>Zu speicherndes Dokument</translation>
    </message>
    <message>
        <source>Source</source>
        <translation>Quelle</translation>
    </message>
    <message>
        <source>Solution</source>
        <translation>Lösung</translation>
    </message>
    <message>
        <source>Storage scheme</source>
        <translation>Speicherschema</translation>
    </message>
    <message>
        <source>The tables that a run works on. They have no constraints.</source>
        <translation>Die Tabellen, auf denen ein Lauf arbeitet. Sie haben keine Integritätsbedingungen.</translation>
    </message>
    <message>
        <source>The same few tables for every schema. They can hold only valid documents.</source>
        <translation>Dieselben wenigen Tabellen für jedes Schema. Sie können nur gültige Dokumente enthalten.</translation>
    </message>
    <message>
        <source>Tables shaped like the schema. They can hold only valid documents.</source>
        <translation>Tabellen in der Gestalt des Schemas. Sie können nur gültige Dokumente enthalten.</translation>
    </message>
    <message>
        <source>Drop your changes to the stored copy</source>
        <translation>Ihre Änderungen an der gespeicherten Kopie verwerfen</translation>
    </message>
    <message>
        <source>Stored schema</source>
        <translation>Gespeichertes Schema</translation>
    </message>
    <message>
        <source>Tables and keys</source>
        <translation>Tabellen und Schlüssel</translation>
    </message>
    <message>
        <source>DDL</source>
        <translation>DDL</translation>
    </message>
    <message>
        <source>Browse</source>
        <translation>Durchsehen</translation>
    </message>
    <message>
        <source>The tables, their rows, and the document that they publish</source>
        <translation>Die Tabellen, ihre Zeilen und das Dokument, das sie ergeben</translation>
    </message>
    <message>
        <source>The statements that make the tables and their constraints</source>
        <translation>Die Anweisungen, die die Tabellen und ihre Bedingungen anlegen</translation>
    </message>
    <message>
        <source>LILO Steps</source>
        <translation>LILO-Schritte</translation>
    </message>
    <message>
        <source>How LILO gets from Edge++ to its tables, one transformation at a time</source>
        <translation>Wie LILO von Edge++ zu seinen Tabellen kommt, Umformung für Umformung</translation>
    </message>
    <message>
        <source>Compare</source>
        <translation>Vergleichen</translation>
    </message>
    <message>
        <source>The three schemes side by side</source>
        <translation>Die drei Speicherschemas nebeneinander</translation>
    </message>
    <message>
        <source>Schema</source>
        <translation>Schema</translation>
    </message>
    <message>
        <source>Rows</source>
        <translation>Zeilen</translation>
    </message>
    <message>
        <source>SQL</source>
        <translation>SQL</translation>
    </message>
    <message>
        <source>Query or change the stored copy</source>
        <translation>Die gespeicherte Kopie abfragen oder ändern</translation>
    </message>
    <message>
        <source>The stored copy took the change. Your files are untouched.</source>
        <translation>Die gespeicherte Kopie hat die Änderung übernommen. Ihre Dateien sind unberührt.</translation>
    </message>
    <message>
        <source>&amp;Write SQL</source>
        <translation>SQL sch&amp;reiben</translation>
    </message>
    <message>
        <source>Refused, and nothing was changed: %1</source>
        <translation>Abgelehnt, und nichts wurde geändert: %1</translation>
    </message>
    <message>
        <source>Dismiss</source>
        <translation>Verwerfen</translation>
    </message>
    <message>
        <source>The project has changed since you edited this stored copy.</source>
        <translation>Das Projekt hat sich geändert, seit Sie diese gespeicherte Kopie bearbeitet haben.</translation>
    </message>
    <message>
        <source>Store Again</source>
        <translation>Neu speichern</translation>
    </message>
    <message>
        <source>Keep My Changes</source>
        <translation>Meine Änderungen behalten</translation>
    </message>
    <message>
        <source>&amp;Tables</source>
        <translation>&amp;Tabellen</translation>
    </message>
    <message>
        <source>Diagram</source>
        <translation>Diagramm</translation>
    </message>
    <message>
        <source>The tables, their columns and their keys</source>
        <translation>Die Tabellen mit ihren Spalten und Schlüsseln</translation>
    </message>
</context>
<context>
    <name>espalier::gui::TextTab</name>
    <message>
        <source>Project text</source>
        <translation>Projekttext</translation>
    </message>
    <message>
        <source>Find &amp;Next</source>
        <translation>&amp;Weitersuchen</translation>
    </message>
    <message>
        <source>Find Pre&amp;vious</source>
        <translation>Rüc&amp;kwärts suchen</translation>
    </message>
    <message>
        <source>C&amp;omplete</source>
        <translation>&amp;Vervollständigen</translation>
    </message>
    <message>
        <source>&amp;Describe</source>
        <translation>&amp;Beschreiben</translation>
    </message>
    <message>
        <source>&amp;Quick Fix</source>
        <translation>Schnellk&amp;orrektur</translation>
    </message>
</context>
<context>
    <name>espalier::gui::TreeSearch</name>
    <message>
        <source>No match</source>
        <translation>Kein Treffer</translation>
    </message>
    <message>
        <source>%L1 of %L2+</source>
        <translation>%L1 von %L2+</translation>
    </message>
    <message>
        <source>%L1 of %L2</source>
        <translation>%L1 von %L2</translation>
    </message>
</context>
<context>
    <name>espalier::gui::UnusedTab</name>
    <message>
        <source>Unused values</source>
        <translation>Ungenutzte Werte</translation>
    </message>
    <message>
        <source>%L1 of %L2</source>
        <translation>%L1 von %L2</translation>
    </message>
    <message>
        <source>%1, first in line %2</source>
        <translation>%1, zuerst in Zeile %2</translation>
    </message>
    <message>
        <source>Once there is a solution, this lists the sample&apos;s values that no rule reads.</source>
        <translation>Sobald es eine Lösung gibt, stehen hier die Werte des Beispiels, die keine Regel liest.</translation>
    </message>
    <message>
        <source>The rules read every value of the sample.</source>
        <translation>Die Regeln lesen jeden Wert des Beispiels.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::VerdictPage</name>
    <message>
        <source>A valid source that has no solution</source>
        <translation>Eine gültige Quelle, die keine Lösung hat</translation>
    </message>
    <message>
        <source>Verdict</source>
        <translation>Urteil</translation>
    </message>
    <message>
        <source>Whether the mapping is absolutely consistent</source>
        <translation>Ob die Abbildung absolut konsistent ist</translation>
    </message>
    <message>
        <source>Reason</source>
        <translation>Grund</translation>
    </message>
    <message>
        <source>Counterexample</source>
        <translation>Gegenbeispiel</translation>
    </message>
    <message>
        <source>Looking for a source that has no solution…</source>
        <translation>Eine Quelle ohne Lösung wird gesucht…</translation>
    </message>
    <message>
        <source>Some valid sources will have no solution.</source>
        <translation>Manche gültigen Quellen werden keine Lösung haben.</translation>
    </message>
    <message>
        <source>It is not known whether every valid source has a solution.</source>
        <translation>Ob jede gültige Quelle eine Lösung hat, ist nicht bekannt.</translation>
    </message>
    <message>
        <source>Each run still checks its own source, and writes nothing that is invalid.</source>
        <translation>Jeder Lauf prüft dennoch seine Quelle und schreibt nichts Ungültiges.</translation>
    </message>
    <message>
        <source>Every valid source has a solution.</source>
        <translation>Jede gültige Quelle hat eine Lösung.</translation>
    </message>
    <message>
        <source>Whatever a document of the source schema holds, the target schema has room for what the rules make of it.</source>
        <translation>Was ein Dokument des Quellschemas auch enthält: Das Zielschema hat Platz für das, was die Regeln daraus machen.</translation>
    </message>
    <message>
        <source>The source below fits its schema.</source>
        <translation>Die Quelle unten passt zu ihrem Schema.</translation>
    </message>
    <message>
        <source>line %1</source>
        <translation>Zeile %1</translation>
    </message>
    <message>
        <source>If your sources can be like that: %1.</source>
        <translation>Falls Ihre Quellen so aussehen können: %1.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::WantedValueDialog</name>
    <message>
        <source>Wanted Value</source>
        <translation>Gewünschter Wert</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
    <message>
        <source>Ways to this value</source>
        <translation>Wege zu diesem Wert</translation>
    </message>
    <message>
        <source>What should this %1 be?</source>
        <translation>Welchen Wert soll %1 hier haben?</translation>
    </message>
    <message>
        <source>Always %1</source>
        <translation>Immer %1</translation>
    </message>
    <message>
        <source>Nothing in the sample gives this value.</source>
        <translation>Nichts im Beispieldokument ergibt diesen Wert.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::WelcomeView</name>
    <message>
        <source>Draw how one XML format becomes another, and watch the result grow.</source>
        <translation>Zeichnen Sie, wie aus einem XML-Format ein anderes wird, und sehen Sie das Ergebnis wachsen.</translation>
    </message>
    <message>
        <source>Has unsaved work to recover</source>
        <translation>Hat ungespeicherte Arbeit zum Wiederherstellen</translation>
    </message>
    <message>
        <source>The projects that you open will be listed here.</source>
        <translation>Die Projekte, die Sie öffnen, erscheinen hier.</translation>
    </message>
    <message>
        <source>New project</source>
        <translation>Neues Projekt</translation>
    </message>
    <message>
        <source>Choose schemas or samples, or drop them on this window</source>
        <translation>Schemas oder Beispiele wählen oder auf diesem Fenster ablegen</translation>
    </message>
    <message>
        <source>Open a project</source>
        <translation>Projekt öffnen</translation>
    </message>
    <message>
        <source>Go on with an .esp file</source>
        <translation>Mit einer .esp-Datei weiterarbeiten</translation>
    </message>
    <message>
        <source>Take the tutorial</source>
        <translation>Einführung lesen</translation>
    </message>
    <message>
        <source>From two files to an exported result in ten minutes</source>
        <translation>In zehn Minuten von zwei Dateien zum exportierten Ergebnis</translation>
    </message>
    <message>
        <source>Start</source>
        <translation>Start</translation>
    </message>
    <message>
        <source>Recent</source>
        <translation>Zuletzt</translation>
    </message>
    <message>
        <source>Examples</source>
        <translation>Beispiele</translation>
    </message>
</context>
<context>
    <name>espalier::gui::WhyPane</name>
    <message>
        <source>Explanation</source>
        <translation>Erklärung</translation>
    </message>
    <message>
        <source>This solution is of an earlier text. It can be explained once the project runs again.</source>
        <translation>Diese Lösung gehört zu einem früheren Text. Sie lässt sich erklären, sobald das Projekt wieder läuft.</translation>
    </message>
    <message>
        <source>Why is there no solution?</source>
        <translation>Warum gibt es keine Lösung?</translation>
    </message>
    <message>
        <source>Why did the run fail?</source>
        <translation>Warum ist der Lauf fehlgeschlagen?</translation>
    </message>
    <message>
        <source>Select a node of the solution to see the rule and the source that made it. Or click an element in the Document tab to see where it went.</source>
        <translation>Wählen Sie einen Knoten der Lösung, um Regel und Quelle zu sehen, aus denen er stammt. Oder klicken Sie unter „Dokument“ auf ein Element, um zu sehen, wohin es ging.</translation>
    </message>
    <message>
        <source>There are more reasons than these %1.</source>
        <translation>Es gibt mehr Gründe als diese %1.</translation>
    </message>
    <message>
        <source>No rule made anything from this %1.</source>
        <translation>Keine Regel hat aus diesem %1 etwas erzeugt.</translation>
    </message>
    <message numerus="yes">
        <source>This %1 went into %Ln node(s):</source>
        <translation>
            <numerusform>Dieses %1 ging in %Ln Knoten ein:</numerusform>
            <numerusform>Dieses %1 ging in %Ln Knoten ein:</numerusform>
        </translation>
    </message>
    <message>
        <source>and %L1 more</source>
        <translation>und %L1 weitere</translation>
    </message>
    <message>
        <source>missing</source>
        <translation>fehlt</translation>
    </message>
    <message>
        <source>Connect a source to it, give it a constant, or allow it under Problems.</source>
        <translation>Verbinden Sie eine Quelle damit, geben Sie eine Konstante an, oder lassen Sie es unter „Probleme“ zu.</translation>
    </message>
</context>
<context>
    <name>espalier::gui::WorkIndicator</name>
    <message>
        <source>Working…</source>
        <translation>In Arbeit…</translation>
    </message>
    <message>
        <source>Reading…</source>
        <translation>Lesen…</translation>
    </message>
    <message>
        <source>Applying the rules…</source>
        <translation>Regeln anwenden…</translation>
    </message>
    <message>
        <source>Writing the solution…</source>
        <translation>Lösung schreiben…</translation>
    </message>
    <message>
        <source>%1: %2</source>
        <translation>%1: %2</translation>
    </message>
</context>
<context>
    <name>espalier::gui::Workspace</name>
    <message>
        <source>&amp;Undo</source>
        <translation>&amp;Rückgängig</translation>
    </message>
    <message>
        <source>&amp;Redo</source>
        <translation>W&amp;iederholen</translation>
    </message>
    <message>
        <source>&amp;Project Outline</source>
        <translation>Projektü&amp;bersicht</translation>
    </message>
    <message>
        <source>S&amp;olution</source>
        <translation>&amp;Lösung</translation>
    </message>
    <message>
        <source>P&amp;roblems</source>
        <translation>&amp;Probleme</translation>
    </message>
    <message>
        <source>&amp;Next Pane</source>
        <translation>&amp;Nächster Bereich</translation>
    </message>
    <message>
        <source>Pre&amp;vious Pane</source>
        <translation>&amp;Voriger Bereich</translation>
    </message>
    <message>
        <source>Dismiss</source>
        <translation>Verwerfen</translation>
    </message>
    <message>
        <source>R&amp;un</source>
        <translation>A&amp;usführen</translation>
    </message>
    <message>
        <source>Run again (F5). The solution also follows each edit by itself.</source>
        <translation>Erneut ausführen (F5). Die Lösung folgt auch von selbst jeder Änderung.</translation>
    </message>
    <message>
        <source>Run Sett&amp;ings…</source>
        <translation>Laufe&amp;instellungen…</translation>
    </message>
    <message>
        <source>Cu&amp;t</source>
        <translation>&amp;Ausschneiden</translation>
    </message>
    <message>
        <source>&amp;Copy</source>
        <translation>&amp;Kopieren</translation>
    </message>
    <message>
        <source>&amp;Paste</source>
        <translation>&amp;Einfügen</translation>
    </message>
    <message>
        <source>Espalier ended without saving last time. Your unsaved work has been recovered.</source>
        <translation>Espalier wurde zuletzt ohne Speichern beendet. Ihre ungespeicherte Arbeit wurde wiederhergestellt.</translation>
    </message>
    <message>
        <source>Keep It</source>
        <translation>Behalten</translation>
    </message>
    <message>
        <source>Go Back to the Saved File</source>
        <translation>Zurück zur gespeicherten Datei</translation>
    </message>
    <message>
        <source>Another program has changed this project on disk. A reload can be undone.</source>
        <translation>Ein anderes Programm hat dieses Projekt auf der Festplatte geändert. Das Neuladen lässt sich rückgängig machen.</translation>
    </message>
    <message>
        <source>Re&amp;load</source>
        <translation>&amp;Neu laden</translation>
    </message>
    <message>
        <source>&amp;Keep Mine</source>
        <translation>&amp;Meines behalten</translation>
    </message>
    <message>
        <source>The project&apos;s file is no longer as it was: %1. Save to write it again.</source>
        <translation>Die Projektdatei ist nicht mehr, wie sie war: %1. Speichern schreibt sie neu.</translation>
    </message>
    <message>
        <source>Save As…</source>
        <translation>Speichern unter…</translation>
    </message>
    <message>
        <source>Nothing was exported: %1</source>
        <translation>Nichts wurde exportiert: %1</translation>
    </message>
    <message numerus="yes">
        <source>Problems lists %Ln more: %1</source>
        <translation>
            <numerusform>Unter Probleme steht %Ln weiterer Fall: %1</numerusform>
            <numerusform>Unter Probleme stehen %Ln weitere Fälle: %1</numerusform>
        </translation>
    </message>
    <message>
        <source>Go to It</source>
        <translation>Zur Stelle</translation>
    </message>
    <message>
        <source>Allow All %L1</source>
        <translation>Alle %L1 zulassen</translation>
    </message>
    <message>
        <source>Allow It</source>
        <translation>Zulassen</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::CodeEditor</name>
    <message>
        <source>Quick fix</source>
        <translation>Schnellkorrektur</translation>
    </message>
    <message>
        <source>Change to “%1”</source>
        <translation>In „%1“ ändern</translation>
    </message>
    <message>
        <source>Cu&amp;t</source>
        <translation>&amp;Ausschneiden</translation>
    </message>
    <message>
        <source>&amp;Copy</source>
        <translation>&amp;Kopieren</translation>
    </message>
    <message>
        <source>&amp;Paste</source>
        <translation>&amp;Einfügen</translation>
    </message>
    <message>
        <source>%1 (Alt+Enter mends it)</source>
        <translation>%1 (Alt+Eingabe behebt es)</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::FindBar</name>
    <message>
        <source>Find</source>
        <translation>Suchen</translation>
    </message>
    <message>
        <source>Replace with</source>
        <translation>Ersetzen durch</translation>
    </message>
    <message>
        <source>Aa</source>
        <translation>Aa</translation>
    </message>
    <message>
        <source>Match case</source>
        <translation>Groß- und Kleinschreibung beachten</translation>
    </message>
    <message>
        <source>%1 of %2</source>
        <translation>%1 von %2</translation>
    </message>
    <message>
        <source>Previous</source>
        <translation>Zurück</translation>
    </message>
    <message>
        <source>Next</source>
        <translation>Weiter</translation>
    </message>
    <message>
        <source>Replace</source>
        <translation>Ersetzen</translation>
    </message>
    <message>
        <source>Replace All</source>
        <translation>Alle ersetzen</translation>
    </message>
    <message>
        <source>Replace all</source>
        <translation>Alle ersetzen</translation>
    </message>
    <message>
        <source>Close</source>
        <translation>Schließen</translation>
    </message>
    <message>
        <source>%1 found</source>
        <translation>%1 gefunden</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::FunnelView</name>
    <message>
        <source>Matches after each step</source>
        <translation>Treffer nach jedem Schritt</translation>
    </message>
    <message>
        <source>After the step</source>
        <translation>Nach dem Schritt</translation>
    </message>
    <message>
        <source>Matches</source>
        <translation>Treffer</translation>
    </message>
    <message>
        <source>No match survives %1</source>
        <translation>Kein Treffer übersteht %1</translation>
    </message>
    <message>
        <source>Select it to list its rows: %1</source>
        <translation>Auswählen, um die Zeilen aufzulisten: %1</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::GraphView</name>
    <message>
        <source>Zoom In</source>
        <translation>Vergrößern</translation>
    </message>
    <message>
        <source>Zoom Out</source>
        <translation>Verkleinern</translation>
    </message>
    <message>
        <source>Fit</source>
        <translation>Einpassen</translation>
    </message>
    <message>
        <source>Try Again</source>
        <translation>Erneut versuchen</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::Gutter</name>
    <message>
        <source>Connections</source>
        <translation>Verbindungen</translation>
    </message>
    <message>
        <source>… and %L1 more</source>
        <translation>… und %L1 weitere</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::LinkDrag</name>
    <message>
        <source>Enter drops here · Tab changes trees · Esc gives up</source>
        <translation>Eingabe legt hier ab · Tab wechselt den Baum · Esc bricht ab</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::MappingCanvas</name>
    <message>
        <source>Source</source>
        <translation>Quelle</translation>
    </message>
    <message>
        <source>Target</source>
        <translation>Ziel</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::PagedText</name>
    <message>
        <source>Previous Page</source>
        <translation>Vorige Seite</translation>
    </message>
    <message>
        <source>Next Page</source>
        <translation>Nächste Seite</translation>
    </message>
    <message>
        <source>Page %L1 of %L2</source>
        <translation>Seite %L1 von %L2</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::RowsModel</name>
    <message>
        <source>missing</source>
        <translation>fehlt</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::SearchField</name>
    <message>
        <source>Find a name or a path</source>
        <translation>Namen oder Pfad suchen</translation>
    </message>
    <message>
        <source>Find in: %1</source>
        <translation>Suchen in: %1</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::SolutionModel</name>
    <message>
        <source>null %1</source>
        <translation>Nullwert %1</translation>
    </message>
    <message>
        <source>null, written %1</source>
        <translation>Nullwert, geschrieben als %1</translation>
    </message>
    <message>
        <source>A labelled null: the value exists, but the source does not say what it is.</source>
        <translation>Ein benannter Nullwert: den Wert gibt es, aber die Quelle nennt ihn nicht.</translation>
    </message>
    <message>
        <source>made up: %1</source>
        <translation>erfunden: %1</translation>
    </message>
    <message>
        <source>%L1 of %L2</source>
        <translation>%L1 von %L2</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::SolutionTree</name>
    <message>
        <source>Solution</source>
        <translation>Lösung</translation>
    </message>
</context>
<context>
    <name>espalier::widgets::SolutionXml</name>
    <message>
        <source>Solution as XML</source>
        <translation>Lösung als XML</translation>
    </message>
</context>
</TS>
