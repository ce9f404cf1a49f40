"""The generated parts of the pages. Each function returns Markdown or HTML for a page to print."""
