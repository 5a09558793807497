from railbim.freecad.worker import serve

serve()
