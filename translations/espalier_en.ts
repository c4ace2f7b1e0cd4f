<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="en" sourcelanguage="en">
<context>
    <name>espalier::gui::Answering</name>
    <message numerus="yes">
        <source>%Ln row(s)</source>
        <translation>
            <numerusform>%Ln row</numerusform>
            <numerusform>%Ln rows</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln certain answer(s)</source>
        <translation>
            <numerusform>%Ln certain answer</numerusform>
            <numerusform>%Ln certain answers</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln dropped</source>
        <translation>
            <numerusform>%Ln dropped</numerusform>
            <numerusform>%Ln dropped</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::AnswersTab</name>
    <message numerus="yes">
        <source>%Ln certain answer(s)</source>
        <translation>
            <numerusform>%Ln certain answer</numerusform>
            <numerusform>%Ln certain answers</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::Board</name>
    <message numerus="yes">
        <source>%Ln suggestion(s), dashed. Click a + to accept one, or drag your own lines.</source>
        <translation>
            <numerusform>%Ln suggestion, dashed. Click its + to accept it, or drag your own lines.</numerusform>
            <numerusform>%Ln suggestions, dashed. Click a + to accept one, or drag your own lines.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::KindsMode</name>
    <message numerus="yes">
        <source>%1 of %n firing(s) stand for all</source>
        <translation>
            <numerusform>%1 of %n firing stand for all</numerusform>
            <numerusform>%1 of %n firings stand for all</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::RunStatus</name>
    <message numerus="yes">
        <source>%Ln firing(s)</source>
        <translation>
            <numerusform>%Ln firing</numerusform>
            <numerusform>%Ln firings</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln element(s)</source>
        <translation>
            <numerusform>%Ln element</numerusform>
            <numerusform>%Ln elements</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln null(s)</source>
        <translation>
            <numerusform>%Ln null</numerusform>
            <numerusform>%Ln nulls</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln value(s) made up</source>
        <translation>
            <numerusform>%Ln value made up</numerusform>
            <numerusform>%Ln values made up</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln value(s) not converted</source>
        <translation>
            <numerusform>%Ln value not converted</numerusform>
            <numerusform>%Ln values not converted</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln record(s) skipped</source>
        <translation>
            <numerusform>%Ln record skipped</numerusform>
            <numerusform>%Ln records skipped</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln record(s) multiplied</source>
        <translation>
            <numerusform>%Ln record multiplied</numerusform>
            <numerusform>%Ln records multiplied</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::WhyPane</name>
    <message numerus="yes">
        <source>This %1 went into %Ln node(s):</source>
        <translation>
            <numerusform>This %1 went into %Ln node:</numerusform>
            <numerusform>This %1 went into %Ln nodes:</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::Workspace</name>
    <message numerus="yes">
        <source>Problems lists %Ln more: %1</source>
        <translation>
            <numerusform>Problems lists %Ln more: %1</numerusform>
            <numerusform>Problems lists %Ln more: %1</numerusform>
        </translation>
    </message>
</context>
</TS>
