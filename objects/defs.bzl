"""The rules for the folders of implementations."""

load("//tools:cc.bzl", "folder_library", "library")

def object_library(name, deps = []):
    """Everything in the folder, kept by the linker so that it registers itself."""
    folder_library(
        name = name,
        alwayslink = True,
        visibility = ["//:above_objects"],
        deps = deps + ["//core", "//objects:idioms"],
    )
    text_files()
    native.filegroup(name = "code", srcs = native.glob(["*.cc", "*.h"]), visibility = ["//:above_objects"])

def text_files(name = "text"):
    """The folder's types and implementations that are written as text."""
    native.filegroup(name = name, srcs = native.glob(["*.prog"]), visibility = ["//:above_objects"])

def text_objects(name, folders):
    """A library that builds in the text files of these folders."""
    native.genrule(
        name = name + "_source",
        srcs = ["//objects/%s:text" % folder for folder in folders],
        outs = [name + ".cc"],
        cmd = """{
          echo '#include "language/built_in.h"'
          echo 'constexpr advsim::BuiltInText kFiles[] = {'
          for file in $(SRCS); do
            printf '{"%s", "%s", R"advsim(' "$$(basename "$$(dirname "$$file")")" "$$(basename "$$file" .prog)"
            cat "$$file"
            echo ')advsim"},'
          done
          echo '};'
          echo 'const advsim::BuiltInTextRegistration kRegistration(kFiles);'
        } > $@""",
    )
    library(name = name, srcs = [name + ".cc"], deps = ["//language"], alwayslink = True)
