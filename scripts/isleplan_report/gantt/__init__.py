"""The Gantt chart: what it shows, and its drawing for the page and for print."""
