"""Builds programs and experiments into a binary."""

load("//tools:cc.bzl", "library")

def embedded_files(name, srcs, **kwargs):
    """A library that registers each file under its own name, and one in C++ under its path."""
    native.genrule(
        name = name + "_source",
        srcs = srcs,
        outs = [name + ".cc"],
        cmd = """{
          echo '#include "analysis/builtins.h"'
          echo 'const advsim::BuiltinRegistration kFiles[] = {'
          for file in $(SRCS); do
            case $$file in *.cc | *.h) key=$$file ;; *) key=$$(basename "$$file") ;; esac
            printf '{"%s", R"advsim(' "$$key"
            cat "$$file"
            echo ')advsim"},'
          done
          echo '};'
        } > $@""",
    )
    library(name = name, srcs = [name + ".cc"], deps = [str(Label("//analysis:builtins"))], alwayslink = True, **kwargs)
