# Writes the source file that defines library_texts(). Run as: cmake -DFILES=a.bltl|b.bltl -DOUTPUT=library.cc -P ...

string(REPLACE "|" ";" files "${FILES}")
set(entries "")
foreach(path IN LISTS files)
  cmake_path(GET path STEM LAST_ONLY name)
  file(READ "${path}" text)
  string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()

file(WRITE "${OUTPUT}" "// Generated from properties/*.bltl.
#include \"io/library.h\"

std::map<std::string_view, std::string_view> crowdcheck::io::library_texts() {
  return {
${entries}  };
}
")
