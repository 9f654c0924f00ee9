# The sources that include kernels/this_model.hpp are compiled once for each model.

# Sets ONCE to the other SOURCES, and EACH to those.
function(bowshock_split_sources sources once each)
  set(shared)
  set(per_model)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} line REGEX "^#include \"kernels/this_model.hpp\"")
    if(line)
      list(APPEND per_model ${source})
    else()
      list(APPEND shared ${source})
    endif()
  endforeach()
  set(${once} ${shared} PARENT_SCOPE)
  set(${each} ${per_model} PARENT_SCOPE)
endfunction()

# Sets RESULT to the files that compile SOURCES for each model of the header LIST, which lie in
# generated/MODEL/VARIANT.
function(bowshock_model_sources list variant sources result)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
  file(STRINGS ${list} lines REGEX "^#include ")
  set(files)
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^#include \"(.*)\".*" "\\1" header "${line}")
    get_filename_component(model ${header} NAME_WE)
    bowshock_join(${model}/${variant}
      "#define BOWSHOCK_MODEL ${model}\n#define BOWSHOCK_MODEL_HEADER \"${header}\"\n" "${sources}" joined)
    list(APPEND files ${joined})
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()
