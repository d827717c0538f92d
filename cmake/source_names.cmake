# Reads from the text of a C++ file which names it declares at namespace scope, and which names it looks up. This is no
# C++ parser: where it is in doubt it reports too many names, or says that the file must be compiled alone.

# Sets `out` to the text without its comments and literals.
function(crowdcheck_strip_literals out text)
  # CMake's regular expressions have no lazy repetition, so each closing sequence first becomes a single character.
  string(ASCII 1 comment_end)
  string(ASCII 2 raw_end)
  string(ASCII 3 tagged_end)
  string(REGEX MATCHALL "R\"[A-Za-z_]+\\(" openings "${text}")
  foreach(opening IN LISTS openings)
    string(REGEX REPLACE "R\"(.*)\\(" ")\\1\"" closing "${opening}")
    string(REPLACE "${closing}" "${tagged_end}\"" text "${text}")
  endforeach()
  string(REPLACE ")\"" "${raw_end}\"" text "${text}")
  string(REPLACE "*/" "${comment_end}/" text "${text}")
  string(JOIN "|" literal
    "//[^\n]*" "/\\*[^${comment_end}]*${comment_end}/"
    "R\"\\([^${raw_end}]*${raw_end}\"" "R\"[A-Za-z_]+\\([^${tagged_end}]*${tagged_end}\""
    "\"[^\"\\\\\n]*(\\\\.[^\"\\\\\n]*)*\"" "'[^'\\\\]'" "'\\\\.[0-9A-Fa-f]*'")
  string(REGEX REPLACE "${literal}" " " text "${text}")
  set(${out} "${text}" PARENT_SCOPE)
endfunction()

# Sets `out` to the names that `code` looks up without a qualifier. Only those can find a neighbour's private name.
function(crowdcheck_unqualified_names out code)
  string(REPLACE "..." " " code "${code}")
  string(REGEX REPLACE "#include[^\n]*|(\\.|->|::)[A-Za-z_][A-Za-z0-9_]*" " " code "${code}")
  string(REGEX MATCHALL "[A-Za-z_][A-Za-z0-9_]*" names "${code}")
  list(REMOVE_DUPLICATES names)
  set(${out} "${names}" PARENT_SCOPE)
endfunction()

# Replaces each outermost pair of brackets in the variable `name`, with all that is between them, by `mark`.
function(crowdcheck_collapse name innermost_pair mark)
  set(text "${${name}}")
  while(text MATCHES "${innermost_pair}")
    string(REGEX REPLACE "${innermost_pair}" "${mark}" text "${text}")
  endwhile()
  set(${name} "${text}" PARENT_SCOPE)
endfunction()

# Sets `out` to the declarations at the namespace scope of `code`, on one line. In it `@` stands for a body in braces
# and `%` for a list in parentheses. `$` opens an unnamed namespace, `~~` opens a named one, and `}` closes either.
function(crowdcheck_outline out code)
  set(word "[A-Za-z0-9_]+")
  string(REGEX REPLACE "#[^\n]*|\\[\\[[a-z_:]+\\]\\]" "" code "${code}")
  string(REGEX REPLACE "[ \t\r\n]+" " " code " ${code} ")
  # The enumerators of a plain enum belong to the scope around it.
  string(REGEX REPLACE " enum (class|struct) " " class " code "${code}")
  string(REGEX REPLACE " enum ([^{};]*){([^{}]*)}" " class \\1; \\2;" code "${code}")
  # A macro such as TEST(Suite, Name) declares a name that it makes from both of its arguments.
  string(REGEX REPLACE " [A-Z_]*TEST[A-Z_]*\\( ?(${word}), (${word})" " static \\1_\\2(" code "${code}")
  string(REGEX REPLACE " CROWDCHECK_ON_EACH_INSTRUCTION_SET\\((${word})" " static \\1(" code "${code}")
  string(REGEX REPLACE " namespace ?{" " $" code "${code}")
  string(REGEX REPLACE " namespace [A-Za-z0-9_:]+ ?{" " ~~" code "${code}")
  crowdcheck_collapse(code "{[^{}]*}" "@")
  crowdcheck_collapse(code "\\([^()]*\\)" "%")
  # Members that are operators, registered benchmarks and numbers declare nothing, and would confuse what follows.
  string(REGEX REPLACE "::operator[^%]*%+" "::%" code "${code}")
  string(REGEX REPLACE " BENCHMARK[A-Z_]*%[^;]*| [0-9][A-Za-z0-9_.']*" " " code "${code}")
  string(REGEX REPLACE " (<<?|>>?|->) " " , " code "${code}")
  crowdcheck_collapse(code "<[^<>;@]*>" "")
  string(REGEX REPLACE " (static_assert|decltype|alignas|noexcept|requires|__attribute__) ?%" " " code "${code}")
  set(${out} "${code}" PARENT_SCOPE)
endfunction()

# Sets `out` to the unqualified names that a part of an outline declares.
function(crowdcheck_declared_names out outline)
  # Initialisers, base classes and the words after a parameter list declare nothing.
  string(REGEX REPLACE "=[^,;]*" "=" outline "${outline}")
  string(REGEX REPLACE "( final)? : [^;@]*" " " outline "${outline}")
  string(REGEX REPLACE "%( const| noexcept)+| final" "%" outline "${outline}")
  string(REGEX REPLACE "::~?[A-Za-z0-9_]+" "::" outline "${outline}")
  string(REGEX REPLACE " ?[][%@=,;]" "!" outline "${outline}")
  string(REGEX MATCHALL "[A-Za-z_][A-Za-z0-9_]*!" names "${outline}")
  string(REPLACE "!" "" names "${names}")
  set(${out} "${names}" PARENT_SCOPE)
endfunction()

# Reads the namespace scope of a source file's `code`, and sets:
#   PREFIX_private  the names that are surely its own: those in an unnamed namespace, static ones, constants and aliases;
#   PREFIX_other    the other names that it declares, which are private unless one of its headers has them;
#   PREFIX_usings   its using-declarations, such as testing::HasSubstr;
#   PREFIX_alone    whether it has something whose reach a list of names does not describe, such as a macro.
function(crowdcheck_read_declarations prefix code)
  crowdcheck_outline(outline "${code}")
  string(JOIN "|" unbounded
    " using (namespace|enum) " " operator[^A-Za-z0-9_]" " union ?@" " inline ([$]|~~)"
    " [A-Z][A-Z0-9_]+%"  # A call of an unknown macro.
    "% ?%"               # A pointer to a function.
    "[$][^}]*([$]|~~)"   # A namespace inside an unnamed one.
    "[{()]")             # Brackets that do not pair.
  # Spirit X3 declares the tags of its rules inside template arguments, which the outline leaves out.
  if(code MATCHES "# *(define|undef|pragma [^G])|template ?<>|#include <boost/spirit" OR outline MATCHES "${unbounded}")
    set(${prefix}_alone TRUE PARENT_SCOPE)
  else()
    set(${prefix}_alone FALSE PARENT_SCOPE)
  endif()

  string(REGEX MATCHALL " using [A-Za-z0-9_:]+;" usings "${outline}")
  string(REGEX MATCHALL "[A-Za-z0-9_]*::[A-Za-z0-9_:]+" usings "${usings}")
  string(REGEX MATCHALL "[$][^}]*| (static|using|namespace|typedef|constexpr) [^;@]*[;@]" parts "${outline}")
  crowdcheck_declared_names(private "${parts}")
  crowdcheck_declared_names(other "${outline}")
  set(${prefix}_private "${private}" PARENT_SCOPE)
  set(${prefix}_other "${other}" PARENT_SCOPE)
  set(${prefix}_usings "${usings}" PARENT_SCOPE)
endfunction()
