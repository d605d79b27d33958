// lwIP's defaults suit Linux.
