"""The experiments of Codenotti, De Rossi and Pagan, and their claims beside our results."""
