# Writes the gzipped manual `page` of a `program`, from its --help and that of each of its commands.

function(help_of result)
    execute_process(COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C.UTF-8 LANGUAGE=en "${program}" ${ARGN} --help
        OUTPUT_VARIABLE text OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "${program}" "${name}" text "${text}")
    set(${result} "${text}" PARENT_SCOPE)
endfunction()

function(add_section title text)
    string(REPLACE "\\" "\\e" text "${text}")
    string(REPLACE "-" "\\-" text "${text}")
    string(REPLACE "'" "\\(aq" text "${text}")
    string(REPLACE "\n." "\n\\&." text "${text}")
    file(APPEND "${page}" ".SH ${title}\n.nf\n${text}\n.fi\n")
endfunction()

cmake_path(GET program FILENAME name)
string(TOUPPER "${name}" title)
file(WRITE "${page}" ".TH ${title} 1 \"\" \"Espalier ${version}\"\n.SH NAME\n${name} \\- ${summary}\n")
help_of(overview)
add_section(DESCRIPTION "${overview}")

string(REGEX MATCH "ommands:(\n  [^\n]+)+" listing "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${listing}")
foreach(command IN LISTS commands)
    string(STRIP "${command}" command)
    help_of(text ${command})
    string(TOUPPER "${command}" title)
    add_section("${title}" "${text}")
endforeach()

add_section("SEE ALSO" "The manual in /usr/share/doc/espalier, and the examples in /usr/share/espalier/examples.")
file(ARCHIVE_CREATE OUTPUT "${page}.gz" PATHS "${page}" FORMAT raw COMPRESSION GZip)
