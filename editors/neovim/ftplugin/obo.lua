require('eland.ftplugin').set('! %s')
