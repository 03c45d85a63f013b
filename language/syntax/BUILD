load("//tools:cc.bzl", "folder_library")

folder_library(
    name = "syntax",
    visibility = ["//:above_language"],
    deps = ["//core"],
)

# A test holds the editors' keywords against theirs.
filegroup(
    name = "parsers",
    srcs = glob(["*parser.cc"]),
    visibility = ["//:above_tests"],
)
