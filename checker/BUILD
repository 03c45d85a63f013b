load("//tools:cc.bzl", "folder_library")

folder_library(
    name = "checker",
    parts = [
        "hunt",
        "points",
        "progress",
    ],
    visibility = ["//:above_checker"],
    deps = [
        "//engine",
        "//solver",
    ],
)
