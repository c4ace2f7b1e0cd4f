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
    <name>espalier::gui::DifferenceDialog</name>
    <message numerus="yes">
        <source>Test %1: %Ln difference(s)</source>
        <translation>
            <numerusform>Test %1: %Ln difference</numerusform>
            <numerusform>Test %1: %Ln differences</numerusform>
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
    <name>espalier::gui::MisfitList</name>
    <message numerus="yes">
        <source>The copy cannot take %Ln node(s). A document that has one stops the run.</source>
        <translation>
            <numerusform>The copy cannot take %Ln node. A document that has it stops the run.</numerusform>
            <numerusform>The copy cannot take %Ln nodes. A document that has one stops the run.</numerusform>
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
    <message numerus="yes">
        <source>%L1 of %Ln source value(s) used</source>
        <translation>
            <numerusform>%L1 of %Ln source value used</numerusform>
            <numerusform>%L1 of %Ln source values used</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln of %L1 tests fail(s)</source>
        <translation>
            <numerusform>%Ln of %L1 tests fails</numerusform>
            <numerusform>%Ln of %L1 tests fail</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln of %L1 samples fail(s)</source>
        <translation>
            <numerusform>%Ln of %L1 samples fails</numerusform>
            <numerusform>%Ln of %L1 samples fail</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln test(s) pass</source>
        <translation>
            <numerusform>%Ln test passes</numerusform>
            <numerusform>%Ln tests pass</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln sample(s) valid</source>
        <translation>
            <numerusform>%Ln sample valid</numerusform>
            <numerusform>%Ln samples valid</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%Ln sample(s)</source>
        <translation>
            <numerusform>%Ln sample</numerusform>
            <numerusform>%Ln samples</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::SampleResults</name>
    <message numerus="yes">
        <source>At the start of the sample: %Ln row(s)</source>
        <translation>
            <numerusform>At the start of the sample: %Ln row</numerusform>
            <numerusform>At the start of the sample: %Ln rows</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>In the sample: %Ln row(s)</source>
        <translation>
            <numerusform>In the sample: %Ln row</numerusform>
            <numerusform>In the sample: %Ln rows</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>espalier::gui::SamplesTab</name>
    <message numerus="yes">
        <source>%Ln difference(s)</source>
        <translation>
            <numerusform>%Ln difference</numerusform>
            <numerusform>%Ln differences</numerusform>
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
