"""The canvas's commands, a group to a module. Each group keeps its own actions enabled or not."""
