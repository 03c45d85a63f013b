load("//objects:defs.bzl", "text_files")

text_files()
